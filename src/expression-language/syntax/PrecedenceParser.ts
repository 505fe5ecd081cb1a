import type { TokenStream } from './TokenStream.ts';

/** Operators by precedence; a higher one binds tighter. An operator is a symbol, a word or two words. */
export interface OperatorTable {
  readonly unary: ReadonlyMap<string, number>;
  readonly binary: ReadonlyMap<string, number>;
  readonly rightAssociative: ReadonlySet<string>;
}

const MAX_NESTING = 100;
const MAX_CHAIN = 500;

/** Parses unary, binary and conditional operators. A language supplies its operands and builds its own nodes. */
export abstract class PrecedenceParser<Node> {
  #nesting = 0;
  #height = 0;

  constructor(
    readonly stream: TokenStream,
    private readonly operators: OperatorTable,
  ) {}

  /** @internal A literal, a name, a call or a group. */
  protected abstract parsePrimary(): Node;
  /** @internal One access, call or filter applied to the node, or undefined when none follows. */
  protected abstract parseSuffix(node: Node): Node | undefined;
  /** @internal */
  protected abstract createUnary(operator: string, operand: Node, place: number): Node;
  /** @internal `parseRight` reads the right operand; an operator with a grammar of its own need not call it. */
  protected abstract createBinary(operator: string, left: Node, parseRight: () => Node, place: number): Node;
  /** @internal `whenTrue` is absent in `a ?: b`, and `whenFalse` in `a ? b`. */
  protected abstract createConditional(test: Node, whenTrue: Node | null, whenFalse: Node | null, place: number): Node;

  /** Reads an expression whose operators bind at least as tightly as `precedence`. */
  parseExpression(precedence = 0): Node {
    if (++this.#nesting > MAX_NESTING) {
      this.stream.refuse(`The expression nests deeper than ${MAX_NESTING} levels. Split it into simpler ones.`);
    }
    const siblingHeight = this.#nesting === 1 ? 0 : this.#height;
    this.#height = 0;
    let node = this.#parseBinaries(this.parseOperand(), precedence);
    while (precedence === 0 && (this.stream.is('?') || this.stream.is('?:'))) {
      node = this.#grown(this.#parseConditional(node));
    }
    this.#height = Math.max(siblingHeight, this.#height);
    this.#nesting--;
    return node;
  }

  /** @internal An operand with its prefix operators and its suffixes. */
  protected parseOperand(): Node {
    const { value, place } = this.stream.current;
    const precedence = this.operators.unary.get(value);
    if (precedence !== undefined && this.stream.accept(value)) {
      return this.#grown(this.createUnary(value, this.parseExpression(precedence), place));
    }
    let node = this.parsePrimary();
    for (let next = this.parseSuffix(node); next !== undefined; next = this.parseSuffix(node)) {
      node = this.#grown(next);
    }
    return node;
  }

  /** @internal Items separated by commas, up to and including `close`. A trailing comma is allowed. */
  protected parseList<Item>(close: string, parseItem: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.stream.accept(close)) {
      items.push(parseItem());
      if (!this.stream.accept(',') && !this.stream.is(close)) {
        this.stream.unexpected(`"," or "${close}"`);
      }
    }
    return items;
  }

  #parseBinaries(first: Node, minimum: number): Node {
    const { stream, operators } = this;
    let node = first;
    for (;;) {
      const { value, place } = stream.current;
      const pair = `${value} ${stream.look(1).value}`;
      const isPair = stream.look(1).type === 'name' && operators.binary.has(pair);
      const operator = isPair ? pair : value;
      const precedence = operators.binary.get(operator);
      if (precedence === undefined || precedence < minimum || !stream.accept(value)) {
        return node;
      }
      if (isPair) {
        stream.next();
      }
      const rightMinimum = operators.rightAssociative.has(operator) ? precedence : precedence + 1;
      node = this.#grown(this.createBinary(operator, node, () => this.parseExpression(rightMinimum), place));
    }
  }

  #parseConditional(test: Node): Node {
    const { value, place } = this.stream.next();
    if (value === '?:' || this.stream.accept(':')) {
      return this.createConditional(test, null, this.parseExpression(), place);
    }
    const whenTrue = this.parseExpression();
    return this.createConditional(test, whenTrue, this.stream.accept(':') ? this.parseExpression() : null, place);
  }

  /** A chain is parsed by a loop, but whatever walks its tree recurses. */
  #grown(node: Node): Node {
    if (++this.#height > MAX_CHAIN) {
      this.stream.refuse(`The expression chains more than ${MAX_CHAIN} operations. Split it into simpler ones.`);
    }
    return node;
  }
}
