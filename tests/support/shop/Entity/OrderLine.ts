import { Column, Embedded, Entity, Id, JoinColumn, ManyToOne } from 'partita/mapping';
import type { Ref } from 'partita/orm';
import type { Money } from './Money.ts';
import type { Order } from './Order.ts';
import type { Product } from './Product.ts';

@Entity()
export class OrderLine {
  @Id() @ManyToOne({ inversedBy: 'lines' }) @JoinColumn({ onDelete: 'CASCADE' }) order!: Ref<Order>;
  @Id() lineNo!: number;
  @Column() quantity!: number;
  @Column({ precision: 5, scale: 2 }) discount!: string | null;
  @Embedded({ columnPrefix: false }) unitPrice!: Money;
  @ManyToOne() product!: Ref<Product>;
}
