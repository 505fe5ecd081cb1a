import { Token } from '../../lexer/index.ts';
import { QueryError, type QueryErrorCode } from '../QueryError.ts';
import type { Name } from './ast.ts';
import { DqlLexer, type TokenType } from './DqlLexer.ts';

export type DqlToken = Token<TokenType>;

const LONGEST_QUERY = 100_000;
const DEEPEST_NESTING = 50;

/** What people who know SQL or JavaScript write, and what DQL wants in its place. */
const HINTS = new Map([
  ['LIMIT', 'Call setMaxResults() and setFirstResult() on the query.'],
  ['OFFSET', 'Call setFirstResult() on the query.'],
  ['ON', 'The condition of a join follows WITH.'],
  ['INSERT', 'To insert, persist an entity.'],
  ['UNION', 'For a union, use a native query.'],
  ['*', 'To select or count whole entities, name their alias.'],
  ['"', 'Strings stand in single quotes.'],
  [';', 'A query is one statement, with no semicolon.'],
  ['%', 'For a remainder, use MOD().'],
  ['&', 'Write AND, or BIT_AND().'],
  ['|', 'Write OR, CONCAT() or BIT_OR().'],
  ['NULL', 'To compare with it, write IS NULL or IS NOT NULL.'],
]);

const lexer = new DqlLexer();

/** The tokens of one query, with a cursor. */
export class TokenStream {
  readonly #tokens: DqlToken[] = [];
  readonly #end: DqlToken;
  #index = 0;
  #depth = 0;

  constructor(readonly dql: string) {
    if (dql.length > LONGEST_QUERY) {
      throw new QueryError(
        'limit_exceeded',
        `The query has ${dql.length} characters, and the limit is ${LONGEST_QUERY}. Pass long lists as a parameter.`,
      );
    }
    if (dql.includes('\0')) {
      this.fail('syntax', 'A query cannot hold a NUL character. Pass the text as a parameter.', dql.indexOf('\0'));
    }
    lexer.setInput(dql);
    while (lexer.moveNext()) {
      this.#tokens.push(lexer.lookahead!);
    }
    this.#end = new Token<TokenType>('', 'end', dql.length, '');
  }

  /** The token that is read next, or one that many further on. */
  peek(distance = 0): DqlToken {
    return this.#tokens[this.#index + distance] ?? this.#end;
  }

  next(): DqlToken {
    const token = this.peek();
    this.#index++;
    if (token.text === "'") {
      this.fail(
        'syntax',
        "This string is not closed. A quote inside a string is written ''.",
        undefined,
        token.position,
      );
    }
    return token;
  }

  /** Whether a token is the keyword or the sign. */
  is(text: string, distance = 0): boolean {
    const { value, type } = this.peek(distance);
    return value === text && (type === 'keyword' || type === 'sign');
  }

  accept(text: string): boolean {
    const isThere = this.is(text);
    this.#index += Number(isThere);
    return isThere;
  }

  expect(text: string): DqlToken {
    return this.is(text) ? this.next() : this.unexpected(/^\w/.test(text) ? text : `"${text}"`);
  }

  /** Reads an identifier. Where nothing else could stand, a keyword serves as one. */
  word(expected: string): Name {
    const { text, position } = this.peek().isA('identifier', 'keyword') ? this.next() : this.unexpected(expected);
    return { text, position };
  }

  string(): string {
    return this.peek().isA('string') ? this.next().value : this.unexpected('a string in single quotes');
  }

  /** Reads one or more items, with commas between them. */
  list<T>(item: () => T): T[] {
    const items = [item()];
    while (this.accept(',')) {
      items.push(item());
    }
    return items;
  }

  /** Reads something that can contain itself. */
  nested<T>(read: () => T): T {
    if (++this.#depth > DEEPEST_NESTING) {
      this.fail('limit_exceeded', `The query is nested more than ${DEEPEST_NESTING} levels deep.`);
    }
    const result = read();
    this.#depth--;
    return result;
  }

  parenthesized<T>(read: () => T): T {
    this.expect('(');
    const result = this.nested(read);
    this.expect(')');
    return result;
  }

  /** How far on the token is that follows the parenthesis which opens at a distance. */
  distancePastParentheses(opening = 0): number {
    let distance = opening;
    let open = 0;
    do {
      open += Number(this.is('(', distance)) - Number(this.is(')', distance));
      distance++;
    } while (open > 0 && !this.peek(distance).isA('end'));
    return distance;
  }

  unexpected(expected: string, token = this.peek()): never {
    const found = token.isA('end') ? 'the query ends' : `found "${token.text}"`;
    const hint = HINTS.get(token.text.toUpperCase());
    return this.fail('syntax', `Expected ${expected}, but ${found}.${hint ? ` ${hint}` : ''}`, token.position);
  }

  fail(code: QueryErrorCode, message: string, position = this.peek().position, start?: number): never {
    throw new QueryError(code, message, { dql: this.dql, position, start });
  }
}
