import type { Environment } from 'partita/twig';
import { AsTwigFunction } from 'partita/twig-bundle';
import type { MenuNode } from '../Model/MenuNode.ts';
import type { MenuBuilder } from '../Tree/MenuBuilder.ts';

export class MenuFunctions {
  constructor(
    private readonly builder: MenuBuilder,
    private readonly template: string,
  ) {}

  /** Draws a menu, or nothing when the visitor sees none of its items. */
  @AsTwigFunction('menu', { isSafe: ['html'], needsEnvironment: true })
  async draw(
    twig: Environment,
    name: string,
    depth?: number,
    template?: string,
    current?: string,
    groups?: string[],
  ): Promise<string> {
    const menu = await this.tree(name, depth, current, groups);
    return menu?.children.length ? twig.render(template ?? this.template, { menu }) : '';
  }

  @AsTwigFunction('menu_tree')
  tree(name: string, depth?: number, current?: string, groups?: string[]): Promise<MenuNode | null> {
    return this.builder.build(name, { depth, current: current ?? undefined, groups });
  }
}
