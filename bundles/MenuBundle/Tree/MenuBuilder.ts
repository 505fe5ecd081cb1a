import type { RequestStack } from 'partita/http-foundation';
import type { LoggerInterface } from 'partita/logger';
import { didYouMean } from 'partita/support';
import type { Translator } from 'partita/translation';
import type { Menu } from '../Entity/Menu.ts';
import type { MenuNode } from '../Model/MenuNode.ts';
import type { VisitorGroupsInterface } from '../Model/VisitorGroupsInterface.ts';
import type { MenuRepository } from '../Repository/MenuRepository.ts';
import type { MenuLinks } from './MenuLinks.ts';
import { relationTo } from './relationTo.ts';

export interface MenuOptions {
  /** How many levels to give. By default all. */
  readonly depth?: number | undefined;
  /** The path or URL whose item is marked. By default that of the main request. */
  readonly current?: string | undefined;
  /** The names of the groups to build it for. By default the visitor's. */
  readonly groups?: readonly string[] | undefined;
}

/** An item and those above it. */
function lineageOf(item: Menu): Menu[] {
  const lineage = new Set<Menu>();
  for (let each: Menu | null = item; each !== null && !lineage.has(each); each = each.parent) {
    lineage.add(each);
  }
  return [...lineage];
}

/** Builds the tree that a visitor sees, with one query whatever its size. */
export class MenuBuilder {
  /** @internal */
  constructor(
    private readonly menus: MenuRepository,
    private readonly links: MenuLinks,
    private readonly translator: Translator,
    private readonly requests: RequestStack,
    private readonly logger: LoggerInterface,
    private readonly translationDomain: string | false,
    private readonly visitor?: VisitorGroupsInterface,
  ) {}

  /** Null when no menu has that name, or the visitor may not see it. */
  async build<Item extends Menu = Menu>(name: string, options: MenuOptions = {}): Promise<MenuNode<Item> | null> {
    const all = (await this.menus.findAllWithGroups()) as Item[];
    const root = all.find((item) => item.name === name);
    if (root === undefined) {
      const names = all.flatMap((item) => item.name ?? []);
      this.logger.info(`No menu has the name "${name}".${didYouMean(name, names)}`);
      return null;
    }
    // Any circle of parents that can be reached from the root passes through it, so this cuts them all.
    const childrenOf = Map.groupBy(all, (item) => (item === root ? null : item.parent));
    const isRestricted = (item: Item): boolean =>
      !item.groups.isEmpty() || (childrenOf.get(item) ?? []).some(isRestricted);
    const lineage = lineageOf(root);
    // Asking who is looking makes a response private, which a menu that is the same for all must not cause.
    const isPersonal = isRestricted(root) || lineage.some((item) => !item.groups.isEmpty());
    const groups = new Set(options.groups ?? (isPersonal ? await this.visitor?.getGroups() : []));
    const isVisible = (item: Menu): boolean =>
      item.groups.isEmpty() || item.groups.exists((group) => groups.has(group.name));
    const relationOf = this.locate(options.current);

    const nodeOf = (item: Item, depth: number): MenuNode<Item> | null => {
      const url = isVisible(item) ? this.links.urlOf(item) : undefined;
      if (url === undefined) {
        return null;
      }
      const below = (childrenOf.get(item) ?? []).flatMap((child) => nodeOf(child, depth - 1) ?? []);
      const children = depth > 0 ? below : [];
      if (url === null && children.length === 0 && item !== root) {
        return null;
      }
      const relation = url === null ? undefined : relationOf(url);
      const isActive = relation !== undefined || below.some((child) => child.isActive);
      return { item, label: this.labelOf(item), url, isCurrent: relation === 'same', isActive, children };
    };
    return lineage.every(isVisible) ? nodeOf(root, options.depth ?? Infinity) : null;
  }

  private labelOf({ label }: Menu): string {
    return this.translationDomain === false ? label : this.translator.trans(label, {}, this.translationDomain);
  }

  private locate(current: string | undefined): (url: string) => ReturnType<typeof relationTo> {
    const request = this.requests.main;
    // As it was sent: decoding the query would refuse the page for a parameter that it never reads.
    const here = request && request.origin + request.requestUri;
    const page = current === undefined ? URL.parse(here ?? '') : URL.parse(current, here ?? 'http://localhost');
    if (page === null) {
      return () => undefined;
    }
    const baseDepth = (request?.basePath ?? '').split('/').length - 1;
    const hasLocalePrefix = page.pathname.split('/')[baseDepth + 1] === request?.locale;
    return (url) => relationTo(page, url, baseDepth + Number(hasLocalePrefix));
  }
}
