import { Column, Entity, GeneratedValue, Id, ManyToMany } from 'partita/mapping';
import type { Collection } from 'partita/orm';
import type { Product } from './Product.ts';

@Entity()
export class Tag {
  @Id() @GeneratedValue() id!: number;
  @Column({ length: 30, unique: true }) label!: string;
  @ManyToMany({ mappedBy: 'tags' }) products!: Collection<Product>;
}
