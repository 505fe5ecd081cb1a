import type { Menu } from '../Entity/Menu.ts';

/** A menu or an item, as one visitor sees it on one page. */
export interface MenuNode<Item extends Menu = Menu> {
  /** The entity, with the fields that the application has added. */
  readonly item: Item;
  /** Translated. */
  readonly label: string;
  /** Null for a heading. */
  readonly url: string | null;
  /** Whether it links to this very page. */
  readonly isCurrent: boolean;
  /** Whether it is current, the page's path lies below its own, or one of its children is active. */
  readonly isActive: boolean;
  readonly children: ReadonlyArray<MenuNode<Item>>;
}
