import { Entity } from 'partita/mapping';
import { Group } from 'partita/menu-bundle';

@Entity()
export class MenuGroup extends Group {}
