import { Column, Embedded, Entity, Index, ManyToOne, OneToMany } from 'partita/mapping';
import type { Collection, Ref } from 'partita/orm';
import type { UserInterface } from '../Model/UserInterface.ts';
import { AbstractEntity } from './AbstractEntity.ts';
import type { Money } from './Money.ts';
import type { OrderLine } from './OrderLine.ts';
import type { Payment } from './Payment.ts';

@Entity()
@Index({ name: 'idx_order_status_placed', columns: ['status', 'placed_at'] })
export class Order extends AbstractEntity {
  @Column({ length: 12, unique: true }) number!: string;
  @Column({ length: 12, options: { default: 'open' } }) status = 'open';
  @Column() placedAt!: Date;
  @Column() shippedAt!: Date | null;
  @Column({ type: 'text' }) note!: string | null;
  @Embedded({ columnPrefix: 'grand_' }) total!: Money;
  @ManyToOne({ inversedBy: 'orders' }) customer!: Ref<UserInterface>;
  @OneToMany({ mappedBy: 'order', cascade: ['persist'], orphanRemoval: true, orderBy: { lineNo: 'ASC' } })
  lines!: Collection<OrderLine>;
  @OneToMany({ mappedBy: 'order' }) payments!: Collection<Payment>;
}
