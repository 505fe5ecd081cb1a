import { NotFoundHttpError } from 'partita/http-foundation';
import { MapQueryParameter } from 'partita/http-kernel';
import { Route } from 'partita/routing';
import type { MenuNode } from '../Model/MenuNode.ts';
import type { MenuBuilder } from '../Tree/MenuBuilder.ts';

/** Entities stay out of it: their groups and further fields are not every visitor's business. */
function dataOf({ label, url, isCurrent, isActive, children }: MenuNode): object {
  return { label, url, isCurrent, isActive, children: children.map(dataOf) };
}

export class MenuController {
  constructor(private readonly builder: MenuBuilder) {}

  /** The visitor's menu, for a page that draws it in the browser. */
  @Route('/menus/{name}', { name: 'menu_show', methods: ['GET'], format: 'json' })
  async show(name: string, @MapQueryParameter() current?: string): Promise<object> {
    const menu = await this.builder.build(name, { current });
    if (menu === null) {
      throw new NotFoundHttpError('There is no such menu.');
    }
    return dataOf(menu);
  }
}
