import { Column, Embeddable } from 'partita/mapping';

@Embeddable()
export class Money {
  @Column({ precision: 10, scale: 2 }) amount: string;
  @Column({ length: 3, options: { fixed: true } }) currency: string;

  constructor(amount: string, currency: string) {
    this.amount = amount;
    this.currency = currency;
  }
}
