import type { ClassMetadata, ColumnShape, PolymorphicMetadata } from '../../mapping/index.ts';

/** What a parameter is compared with or assigned to, which tells how to convert it. */
export type Counterpart =
  | { readonly kind: 'column'; readonly shape: ColumnShape; readonly isAssigned?: boolean }
  | { readonly kind: 'entity'; readonly metadata: ClassMetadata; readonly shapes: readonly ColumnShape[] }
  | { readonly kind: 'polymorphic'; readonly reference: PolymorphicMetadata }
  | { readonly kind: 'discriminator'; readonly metadata: ClassMetadata }
  /** It is calculated with a bigint or a decimal. */
  | { readonly kind: 'exact' }
  /** Nothing around it tells the database its type. */
  | { readonly kind: 'untyped' };

export interface ParameterSlot {
  readonly kind: 'parameter';
  readonly name: string;
  readonly position: number;
  readonly counterpart: Counterpart | undefined;
  /** Whether it may be a list, which gives one placeholder for each item and NULL for none. */
  readonly list: boolean;
}

/** A gap in SQL that is filled for each execution. */
export type Slot =
  | ParameterSlot
  /** Turns the condition before it false when the parameter is an empty list. */
  | { readonly kind: 'emptyGuard'; readonly name: string }
  | { readonly kind: 'filter'; readonly parameter: object }
  /** The ids that an earlier statement found. */
  | { readonly kind: 'ids'; readonly counterpart: Counterpart }
  /** A value that an earlier statement computed, by its column. */
  | { readonly kind: 'computed'; readonly column: number };

/** SQL with gaps. A slot that stands in it twice is one object. */
export type SqlTemplate = ReadonlyArray<string | Slot>;

/** Lets SQL be put together as plain strings: a slot is a mark between NUL characters, which no query holds. */
export class Slots {
  readonly #slots: Slot[] = [];

  mark(slot: Slot): string {
    return `\0${this.#slots.push(slot) - 1}\0`;
  }

  template(sql: string): SqlTemplate {
    return sql.split('\0').map((piece, index) => (index % 2 === 0 ? piece : this.#slots[Number(piece)]!));
  }
}
