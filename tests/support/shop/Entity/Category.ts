import { Column, Entity, ManyToOne, OneToMany, OrderBy, UniqueConstraint } from 'partita/mapping';
import type { Collection, Ref } from 'partita/orm';
import { AbstractEntity } from './AbstractEntity.ts';
import type { Product } from './Product.ts';

@Entity()
@UniqueConstraint({ name: 'uniq_category_parent_slug', fields: ['parent', 'slug'] })
export class Category extends AbstractEntity {
  @Column({ length: 60 }) name!: string;
  @Column({ length: 60 }) slug!: string;
  @Column() position!: number;
  @ManyToOne({ inversedBy: 'children' }) parent!: Ref<Category> | null;
  @OneToMany({ mappedBy: 'parent' }) @OrderBy({ position: 'ASC', slug: 'DESC' }) children!: Collection<Category>;
  @OneToMany({ mappedBy: 'category', fetch: 'EXTRA_LAZY' }) products!: Collection<Product>;
}
