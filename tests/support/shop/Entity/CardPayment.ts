import { Column, Entity } from 'partita/mapping';
import { Payment } from './Payment.ts';

@Entity()
export class CardPayment extends Payment {
  @Column({ length: 20 }) brand!: string;
  @Column({ length: 4 }) last4Digits!: string;
}
