import type { UploadedFile } from 'partita/http-foundation';
import { Expose, Groups, Ignore, restrictToOptIn, SerializedName } from 'partita/serializer';

export enum Status {
  Open = 'open',
  Closed = 'closed',
}

interface Point {
  x: number;
  y?: number;
}

export class Line {
  constructor(
    readonly sku: string,
    readonly amount = 1,
  ) {}
}

export class Card {
  kind!: 'card';
  last!: string;
}

export class Cash {
  kind!: 'cash';
  change!: boolean;
}

export class Box<T> {
  content!: T;
}

export class Money {
  constructor(readonly cents: number) {}
}

export class Order {
  @SerializedName('order_no') number!: number;
  status: Status = Status.Open;
  note!: string | null;
  lines: Line[] = [];
  due?: Date;
  paid: Date | null = null;
  total?: bigint;
  price?: Money;
  at?: Point;
  payment?: Card | Cash;
  box?: Box<Line>;
  tags?: Set<string>;
  counts?: Record<string, number>;
  meta?: unknown;
  parent?: Order;
  file?: UploadedFile;
  readonly source = 'api';
  @Ignore() secret = 'kept';
  private internal = 'kept';

  describe(): string {
    return this.internal;
  }
}

export class Account {
  @Expose() id = 1;
  @Expose({ writable: true }) name = '';
  @Groups('admin') role = 'user';
  hash = 'kept';
}
restrictToOptIn(Account);

export class Inline {
  options!: { a: string };
}

export class Inferred {
  status = String(1);
}
