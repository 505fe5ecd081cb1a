import { Repository } from 'partita/orm';
import type { Menu } from '../Entity/Menu.ts';

/** The queries of the bundle. They give the application's own class, from its own tables. */
export class MenuRepository extends Repository<Menu> {
  /** The items that are given to a group, in their order. */
  findForGroup(name: string): Promise<Menu[]> {
    return this.createQueryBuilder('m')
      .join('m.groups', 'g')
      .where('g.name = :name')
      .setParameter('name', name)
      .orderBy('m.position')
      .addOrderBy('m.id')
      .getQuery()
      .getResult();
  }

  /** @internal Every menu and item, in their order and with their groups, from one query. */
  findAllWithGroups(): Promise<Menu[]> {
    return this.createQueryBuilder('m')
      .addSelect('g')
      .leftJoin('m.groups', 'g')
      .orderBy('m.position')
      .addOrderBy('m.id')
      .getQuery()
      .getResult();
  }
}
