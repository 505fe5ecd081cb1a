import type { Collection, Ref } from 'partita/orm';
import type { Group } from './Group.ts';

export abstract class Menu {
  id!: number;
  label!: string;
  parent!: Ref<Menu> | null;
  children!: Collection<Menu>;
  groups!: Collection<Group>;
}
