/** Markup that `html` has made, and so does not escape again. */
export class Html {
  readonly #markup: string;

  /** @internal */
  constructor(markup: string) {
    this.#markup = markup;
  }

  toString(): string {
    return this.#markup;
  }
}

function print(value: unknown): string {
  if (Array.isArray(value)) {
    return value.map(print).join('');
  }
  if (value === undefined || value === null || value === false) {
    return '';
  }
  return value instanceof Html
    ? value.toString()
    : String(value).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template tag that escapes each value. A list is joined; `undefined`, `null` and `false` print nothing. */
export function html(parts: TemplateStringsArray, ...values: unknown[]): Html {
  return new Html(parts.reduce((markup, part, position) => markup + print(values[position - 1]) + part));
}
