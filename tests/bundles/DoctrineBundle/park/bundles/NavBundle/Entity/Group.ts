import type { Collection } from 'partita/orm';
import type { Menu } from './Menu.ts';

export abstract class Group {
  id!: number;
  name!: string;
  menus!: Collection<Menu>;
}
