import { join } from 'node:path';
import type { MetadataRegistry } from 'partita/mapping';
import { mapSources } from '../mapping.ts';

export { Pair } from './Dto/Pair.ts';
export { Row } from './Dto/Row.ts';
export { AbstractEntity } from './Entity/AbstractEntity.ts';
export { Article } from './Entity/Article.ts';
export { BankTransfer } from './Entity/BankTransfer.ts';
export { CardPayment } from './Entity/CardPayment.ts';
export { Category } from './Entity/Category.ts';
export { Content } from './Entity/Content.ts';
export { Group } from './Entity/Group.ts';
export { Money } from './Entity/Money.ts';
export { Order } from './Entity/Order.ts';
export { OrderLine } from './Entity/OrderLine.ts';
export { OwnedEntity } from './Entity/OwnedEntity.ts';
export { Payment } from './Entity/Payment.ts';
export { Product } from './Entity/Product.ts';
export { Profile } from './Entity/Profile.ts';
export { Review } from './Entity/Review.ts';
export { Tag } from './Entity/Tag.ts';
export { User } from './Entity/User.ts';
export { Video } from './Entity/Video.ts';

/** The model's mapping files, schema and rows, as Doctrine had them. */
export const SHOP_CASES = join(import.meta.dirname, '../../conformance/cases/doctrine');

const loaded = new Map();

/** The metadata of the shop from one format. */
export function loadShop(format: 'yml' | 'xml' | 'decorators' = 'yml'): Promise<MetadataRegistry> {
  if (!loaded.has(format)) {
    const source =
      format === 'decorators'
        ? { type: 'attribute', directory: join(import.meta.dirname, 'Entity') }
        : { type: format, directory: join(SHOP_CASES, 'mapping', format) };
    loaded.set(format, mapSources([source], { aliases: { ShopBundle: 'Shop\\Entity' } }));
  }
  return loaded.get(format);
}
