/** Text that is printed without escaping. Only code can make one, so no data can mark itself safe. */
export class Markup {
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
  }

  toString(): string {
    return this.#text;
  }

  toJSON(): string {
    return this.#text;
  }

  [Symbol.toPrimitive](): string {
    return this.#text;
  }
}
