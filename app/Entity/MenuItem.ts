import { Entity } from 'partita/mapping';
import { Menu } from 'partita/menu-bundle';

@Entity()
export class MenuItem extends Menu {}
