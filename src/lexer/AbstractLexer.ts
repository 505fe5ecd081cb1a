import { type Pattern, Scanner } from './Scanner.ts';
import { Token } from './Token.ts';

/**
 * The base of a lexer for a small language. After `setInput()`, each `moveNext()` shifts `lookahead` into `token`
 * and reads the next `lookahead`.
 */
export abstract class AbstractLexer<Type = string | number, Value = string> {
  /** The token that was consumed last. */
  token: Token<Type, Value> | null = null;
  /** The token that comes next. */
  lookahead: Token<Type, Value> | null = null;

  #input = '';
  #tokens: Token<Type, Value>[] = [];
  #position = 0;
  #peeked = 0;
  #scanner: Scanner | undefined;

  /** Patterns whose matches become tokens, tried in order. */
  protected abstract getCatchablePatterns(): readonly Pattern[];

  /** Patterns whose matches are dropped, but for their capturing groups. */
  protected abstract getNonCatchablePatterns(): readonly Pattern[];

  /** The type of a piece of text. Text that no pattern matches arrives here too. */
  protected abstract getType(text: string): Type;

  /** The value of a token: override it to unquote strings or convert numbers. */
  protected getValue(text: string, _type: Type): Value {
    return text as Value;
  }

  /** The flags of all patterns. */
  protected getModifiers(): string {
    return 'iu';
  }

  /** Cuts the input into tokens and goes to its start. */
  setInput(input: string): void {
    this.#scanner ??= new Scanner(
      this.getCatchablePatterns(),
      this.getNonCatchablePatterns(),
      this.getModifiers(),
      this.constructor.name,
    );
    this.#input = input;
    this.#tokens = [];
    this.reset();
    this.#scanner.scan(input, (text, position) => {
      const type = this.getType(text);
      this.#tokens.push(new Token(this.getValue(text, type), type, position, text));
    });
  }

  /** Goes back to the start of the input. */
  reset(): void {
    this.token = null;
    this.lookahead = null;
    this.#position = 0;
    this.#peeked = 0;
  }

  /** Makes the next `peek()` start again, just after `lookahead`. */
  resetPeek(): void {
    this.#peeked = 0;
  }

  /** Makes the token with this index, counted from 0, the one that `moveNext()` reads next. */
  resetPosition(index = 0): void {
    this.#position = index;
  }

  /** Advances by one token, and tells whether there is a `lookahead`. */
  moveNext(): boolean {
    this.#peeked = 0;
    this.token = this.lookahead;
    this.lookahead = this.#tokens[this.#position] ?? null;
    if (this.lookahead === null) {
      return false;
    }
    this.#position++;
    return true;
  }

  /** Returns the token after `lookahead`, and one token further with each call. */
  peek(): Token<Type, Value> | null {
    const token = this.#tokens[this.#position + this.#peeked];
    if (token === undefined) {
      return null;
    }
    this.#peeked++;
    return token;
  }

  /** Peeks once, then resets the peek. */
  glimpse(): Token<Type, Value> | null {
    const token = this.peek();
    this.resetPeek();
    return token;
  }

  /** Advances until `lookahead` has the type, or the input ends. */
  skipUntil(type: Type): void {
    while (this.lookahead !== null && this.lookahead.type !== type) {
      this.moveNext();
    }
  }

  /** Whether `lookahead` has the type. */
  isNextToken(type: Type): boolean {
    return this.lookahead !== null && this.lookahead.type === type;
  }

  /** Whether `lookahead` has one of the types. */
  isNextTokenAny(types: readonly Type[]): boolean {
    return this.lookahead !== null && types.includes(this.lookahead.type);
  }

  /** Whether the text would be a token of the type. */
  isA(text: string, type: Type): boolean {
    return this.getType(text) === type;
  }

  /** Names a type for messages: `MyLexer.T_NAME` when a static property holds it, otherwise the type as text. */
  getLiteral(type: Type): string {
    for (
      let owner: object = this.constructor;
      owner !== AbstractLexer;
      owner = Object.getPrototypeOf(owner) as object
    ) {
      const constant = Object.entries(owner).find(([, value]) => value === type);
      if (constant !== undefined) {
        return `${this.constructor.name}.${constant[0]}`;
      }
    }
    return String(type);
  }

  /** The input before an offset. */
  getInputUntilPosition(position: number): string {
    return this.#input.slice(0, position);
  }
}
