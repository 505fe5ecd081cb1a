import { Column, Entity } from 'partita/mapping';
import { Payment } from './Payment.ts';

@Entity()
export class BankTransfer extends Payment {
  @Column({ length: 34 }) accountIBAN!: string;
  @Column({ length: 40 }) reference!: string | null;
}
