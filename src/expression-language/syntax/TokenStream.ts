/** `text`, `open` and `close` occur only in templates: literal text, and the delimiters of tags. */
export type SyntaxTokenType = 'name' | 'number' | 'string' | 'symbol' | 'text' | 'open' | 'close' | 'end';

export interface SyntaxToken {
  readonly type: SyntaxTokenType;
  /** The text of the token; of a string, its content. */
  readonly value: string;
  /** Where it stands: an offset in an expression, a line in a template. */
  readonly place: number;
}

function describe({ type, value }: SyntaxToken): string {
  const shown = JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (type === 'end') {
    return 'the end';
  }
  return type === 'string' || type === 'text' ? `the ${type} ${shown}` : shown;
}

/** A cursor over tokens, the last of which has the type `end`. */
export class TokenStream {
  #index = 0;

  constructor(
    private readonly tokens: readonly SyntaxToken[],
    private readonly createError: (message: string, place: number, isLimit: boolean) => Error,
  ) {}

  /** The token that is read next. */
  get current(): SyntaxToken {
    return this.look(0);
  }

  /** The token that many places after the current one. */
  look(distance: number): SyntaxToken {
    return this.tokens[this.#index + distance] ?? this.tokens.at(-1)!;
  }

  /** Consumes the current token. */
  next(): SyntaxToken {
    const token = this.current;
    this.#index++;
    return token;
  }

  /** Whether a token is this word or symbol, and not a string or text that reads the same. */
  is(text: string, distance = 0): boolean {
    const { type, value } = this.look(distance);
    return value === text && type !== 'string' && type !== 'text';
  }

  /** Consumes the word or symbol if it comes next. */
  accept(text: string): boolean {
    const found = this.is(text);
    if (found) {
      this.next();
    }
    return found;
  }

  /** Consumes the word or symbol, or fails. `purpose` reads like "to close the list". */
  expect(text: string, purpose?: string): SyntaxToken {
    return this.is(text) ? this.next() : this.unexpected(purpose ? `"${text}" ${purpose}` : `"${text}"`);
  }

  /** Consumes a name and returns it, or fails. */
  expectName(what = 'a name'): string {
    return this.current.type === 'name' ? this.next().value : this.unexpected(what);
  }

  /** Fails, saying what should have come in place of the current token. */
  unexpected(expected: string): never {
    return this.fail(`Expected ${expected}, but found ${describe(this.current)}.`);
  }

  /** Fails with a syntax error. */
  fail(message: string, place = this.current.place): never {
    throw this.createError(message, place, false);
  }

  /** Fails because the input is past a limit. */
  refuse(message: string): never {
    throw this.createError(message, this.current.place, true);
  }
}
