import { Column, GeneratedValue, Id, ManyToMany, ManyToOne, MappedSuperclass, OneToMany } from 'partita/mapping';
import type { Collection, Ref } from 'partita/orm';
import { MenuRepository } from '../Repository/MenuRepository.ts';
import type { Group } from './Group.ts';

/** A menu, or an item in one: both are nodes of one tree. Extend it with an entity. */
@MappedSuperclass({ table: 'menu_item', repositoryClass: MenuRepository })
export abstract class Menu {
  @Id() @GeneratedValue() id!: number;

  /** What `menu(name)` finds it by, to draw its children. Most items need none. */
  @Column({ length: 80, unique: true }) name: string | null = null;

  /** Text, or the id of a translation. That of a menu names it for screen readers. */
  @Column() label: string = '';

  /** The name of a route. With neither this nor `uri`, the item is a heading. */
  @Column() route: string | null = null;

  @Column({ type: 'json' }) routeParameters: Record<string, string | number | boolean> = {};

  /** A path, or an http, https, mailto or tel URL. It counts when there is no `route`. */
  @Column({ length: 2048 }) uri: string | null = null;

  /** Siblings are in the order of this, and then of their ids. */
  @Column() position: number = 0;

  @ManyToOne({ inversedBy: 'children', joinColumn: { onDelete: 'CASCADE' } }) parent: Ref<Menu> | null = null;

  @OneToMany({ mappedBy: 'parent', cascade: ['persist'], orderBy: { position: 'ASC', id: 'ASC' } })
  children!: Collection<Menu>;

  /** Who sees it and what is below it. With none, everybody does. */
  @ManyToMany({
    inversedBy: 'menus',
    cascade: ['persist'],
    joinTable: {
      name: 'menu_item_group',
      joinColumns: [{ name: 'menu_id', onDelete: 'CASCADE' }],
      inverseJoinColumns: [{ name: 'group_id', onDelete: 'CASCADE' }],
    },
  })
  groups!: Collection<Group>;
}
