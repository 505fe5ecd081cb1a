/** DQL, or conditions that are being put together. */
export type Predicate = string | Junction;

/** Conditions with AND or with OR between them. Without any it is empty, and a builder leaves it out. */
export class Junction {
  private readonly parts: Predicate[];

  constructor(
    readonly operator: 'AND' | 'OR',
    parts: readonly Predicate[],
  ) {
    this.parts = [...parts];
  }

  get count(): number {
    return this.parts.length;
  }

  add(...parts: Predicate[]): this {
    this.parts.push(...parts);
    return this;
  }

  /** @internal A junction of these conditions and further ones, which nests only when the operator changes. */
  extend(operator: 'AND' | 'OR', parts: readonly Predicate[]): Junction {
    return new Junction(operator, operator === this.operator ? [...this.parts, ...parts] : [this, ...parts]);
  }

  toString(): string {
    const parts = this.parts.map(String).filter((part) => part !== '');
    const enclose = (part: string): string => (parts.length > 1 && /\b(?:OR|AND)\b/i.test(part) ? `(${part})` : part);
    return parts.map(enclose).join(` ${this.operator} `);
  }
}
