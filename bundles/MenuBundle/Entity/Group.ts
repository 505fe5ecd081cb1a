import { Column, GeneratedValue, Id, ManyToMany, MappedSuperclass } from 'partita/mapping';
import type { Collection } from 'partita/orm';
import type { Menu } from './Menu.ts';

/** An audience for menu items. Extend it with an entity. */
@MappedSuperclass({ table: 'menu_group' })
export abstract class Group {
  @Id() @GeneratedValue() id!: number;

  /** It is compared exactly with the names that `VisitorGroupsInterface` gives. */
  @Column({ length: 80, unique: true }) name!: string;

  @ManyToMany({ mappedBy: 'groups' }) menus!: Collection<Menu>;
}
