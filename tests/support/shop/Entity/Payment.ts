import { Column, DiscriminatorColumn, DiscriminatorMap, Entity, InheritanceType, ManyToOne } from 'partita/mapping';
import type { Ref } from 'partita/orm';
import { AbstractEntity } from './AbstractEntity.ts';
import type { Order } from './Order.ts';

@Entity()
@InheritanceType('SINGLE_TABLE')
@DiscriminatorColumn({ name: 'method', length: 16 })
@DiscriminatorMap({ card: 'CardPayment', transfer: 'BankTransfer' })
export abstract class Payment extends AbstractEntity {
  @Column({ precision: 10, scale: 2 }) amount!: string;
  @Column() paidAt!: Date | null;
  @ManyToOne({ inversedBy: 'payments' }) order!: Ref<Order>;
}
