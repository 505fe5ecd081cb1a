import { Fixture } from 'partita/doctrine-bundle';
import type { EntityManager } from 'partita/orm';
import { MenuGroup } from '../Entity/MenuGroup.ts';
import { MenuItem } from '../Entity/MenuItem.ts';

export class MenuFixture extends Fixture {
  load(manager: EntityManager): void {
    const visitors = Object.assign(new MenuGroup(), { name: 'visitors' });
    const members = Object.assign(new MenuGroup(), { name: 'members' });
    const items = [
      { label: 'menu.blog', route: 'blog_index' },
      { label: 'menu.api', route: 'api_posts', groups: [visitors] },
      { label: 'menu.login', route: 'user_login', groups: [visitors] },
      { label: 'menu.write', route: 'blog_admin_post_index', groups: [members] },
      { label: 'menu.profile', route: 'user_profile', groups: [members] },
      { label: 'menu.logout', route: 'logout', groups: [members] },
    ];
    const menu = Object.assign(new MenuItem(), { name: 'main' });
    menu.children.add(...items.map((item, position) => Object.assign(new MenuItem(), item, { position })));
    manager.persist(menu);
  }
}
