import {
  Column,
  Embedded,
  Entity,
  Index,
  ManyToMany,
  ManyToOne,
  OneToMany,
  UniqueConstraint,
  Version,
} from 'partita/mapping';
import type { Collection, Ref } from 'partita/orm';
import type { Category } from './Category.ts';
import type { Money } from './Money.ts';
import { OwnedEntity } from './OwnedEntity.ts';
import type { Review } from './Review.ts';
import type { Tag } from './Tag.ts';

@Entity()
@Index({ name: 'idx_product_name', fields: ['name'] })
@Index({ name: 'idx_product_availability', fields: ['available', 'releasedOn'] })
@UniqueConstraint({ name: 'uniq_product_sku', fields: ['sku'] })
export class Product extends OwnedEntity {
  @Column({ length: 20 }) sku!: string;
  @Column({ length: 100 }) name!: string;
  @Column({ type: 'text' }) description!: string | null;
  @Column() stock!: number;
  @Column({ type: 'float' }) weight!: number | null;
  @Column({ type: 'smallint' }) flags!: number;
  @Column() available!: boolean;
  @Column({ type: 'date' }) releasedOn!: Date | null;
  @Column() attributes!: Record<string, unknown> | null;
  @Column({ type: 'simple_array', nullable: true }) keywords: string[] = [];
  @Version() version!: number;
  @Embedded() price!: Money;
  @ManyToOne({ inversedBy: 'products' }) category!: Ref<Category> | null;
  @OneToMany({ mappedBy: 'product' }) reviews!: Collection<Review>;
  @ManyToMany({ inversedBy: 'products' }) tags!: Collection<Tag>;
}
