import { Column, Entity, ManyToOne } from 'partita/mapping';
import type { Ref } from 'partita/orm';
import { Article } from './Article.ts';
import type { Product } from './Product.ts';

@Entity({ table: 'product_review' })
export class Review extends Article {
  @Column({ type: 'smallint' }) rating!: number;
  @ManyToOne({ inversedBy: 'reviews' }) product!: Ref<Product> | null;
}
