import { type OperatorTable, PrecedenceParser, type TokenStream } from '../../expression-language/index.ts';
import type { Registry } from '../extension/Registry.ts';
import { MacroScopes } from './MacroScopes.ts';
import { type Argument, constant, type ExpressionNode, type NodeOf } from './nodes.ts';

const COMPARISONS = '==,!=,===,!==,<=>,<,>,<=,>=,in,not in,matches,starts with,ends with,has some,has every';
const LEVELS: ReadonlyArray<readonly [number, string]> = [
  [10, 'or'],
  [12, 'xor'],
  [15, 'and'],
  [16, 'b-or'],
  [17, 'b-xor'],
  [18, 'b-and'],
  [20, COMPARISONS],
  [25, '..'],
  [30, '+,-'],
  [40, '~'],
  [60, '*,/,//,%'],
  [100, 'is,is not'],
  [200, '**'],
  [300, '??'],
];

const OPERATORS: OperatorTable = {
  unary: new Map(Object.entries({ not: 50, '-': 500, '+': 500 })),
  binary: new Map(LEVELS.flatMap(([level, names]) => names.split(',').map((name) => [name, level] as const))),
  rightAssociative: new Set(['**', '??']),
};

const KEYWORDS = new Map(
  Object.entries({ true: true, false: false, null: null, none: null }).flatMap(([word, value]) => [
    [word, value] as const,
    [word.toUpperCase(), value] as const,
  ]),
);

/** Reads the expressions of a template. */
export class ExpressionParser extends PrecedenceParser<ExpressionNode> {
  /** @internal */
  macros = new MacroScopes();
  readonly #grouped = new WeakSet<ExpressionNode>();

  /** @internal */
  constructor(
    stream: TokenStream,
    readonly registry: Registry,
  ) {
    super(stream, OPERATORS);
  }

  /** Reads the arguments of a call, with their parentheses. */
  parseArguments(): Argument[] {
    const { stream } = this;
    stream.expect('(', 'before the arguments');
    return this.parseList(')', () => {
      if (stream.current.type !== 'name' || !(stream.is('=', 1) || stream.is(':', 1))) {
        return { value: this.#parseItem() };
      }
      const name = stream.next().value;
      stream.next();
      return { name, value: this.parseExpression() };
    });
  }

  /** Reads `name` or `name(arguments)` as a filter on the input. */
  parseFilter(input: ExpressionNode): ExpressionNode {
    const line = this.stream.current.place;
    if (this.stream.is('|')) {
      this.stream.fail('"||" is not an operator. Write "or".');
    }
    const name = this.stream.expectName('the name of a filter');
    return { type: 'filter', name, input, arguments: this.stream.is('(') ? this.parseArguments() : [], line };
  }

  /** Reads the name of a variable that is given a value. */
  parseTarget(): string {
    if (this.stream.current.type === 'name' && KEYWORDS.has(this.stream.current.value.toLowerCase())) {
      this.stream.fail(`"${this.stream.current.value}" is a literal, so it cannot be given a value.`);
    }
    return this.stream.expectName('the name of a variable');
  }

  /** @internal */
  protected parsePrimary(): ExpressionNode {
    const { stream } = this;
    const { type, value, place: line } = stream.current;
    if (this.#startsArrow()) {
      const parameters = stream.accept('(') ? this.parseList(')', () => this.parseTarget()) : [this.parseTarget()];
      stream.expect('=>');
      return { type: 'arrow', parameters, body: this.parseExpression(), line };
    }
    if (type === 'number') {
      stream.next();
      return constant(Number(value.replaceAll('_', '')), line);
    }
    if (type === 'string' || type === 'name') {
      return type === 'string' ? this.#parseString() : this.#parseName();
    }
    if (stream.accept('[')) {
      return { type: 'list', items: this.parseList(']', () => this.#parseItem()), line };
    }
    if (stream.accept('{')) {
      return { type: 'hash', entries: this.parseList('}', () => this.#parseEntry()), line };
    }
    if (!stream.accept('(')) {
      stream.unexpected('a value');
    }
    const node = this.parseExpression();
    stream.expect(')', 'to close the parenthesis');
    this.#grouped.add(node);
    return node;
  }

  /** @internal */
  protected parseSuffix(object: ExpressionNode): ExpressionNode | undefined {
    const { stream } = this;
    if (stream.accept('|')) {
      return this.parseFilter(object);
    }
    if (stream.is('[')) {
      return this.#parseSubscript(object);
    }
    if (!stream.is('.') && !stream.is('?.')) {
      return undefined;
    }
    const { value, place: line } = stream.next();
    const key =
      stream.is('(') || stream.current.type === 'number'
        ? this.parsePrimary()
        : constant(stream.expectName('a name or a number after the dot'), line);
    const access = stream.is('(') ? 'method' : 'any';
    const list = access === 'method' ? this.parseArguments() : [];
    const from = object.type === 'name' ? this.macros.findTemplate(object.name) : undefined;
    return from === undefined
      ? { type: 'attribute', object, key, access, arguments: list, optional: value === '?.', line }
      : { type: 'macroCall', from, macro: key, arguments: list, line };
  }

  /** @internal */
  protected createUnary(operator: string, operand: ExpressionNode, line: number): ExpressionNode {
    return { type: 'unary', operator, operand, line };
  }

  /** @internal */
  protected createBinary(
    operator: string,
    left: ExpressionNode,
    parseRight: () => ExpressionNode,
    line: number,
  ): ExpressionNode {
    // A sign binds tighter than every operator but this one: -2 ** 2 is -4.
    if (operator === '**' && left.type === 'unary' && !this.#grouped.has(left)) {
      return { ...left, operand: { type: 'binary', operator, left: left.operand, right: parseRight(), line } };
    }
    if (operator !== 'is' && operator !== 'is not') {
      return { type: 'binary', operator, left, right: parseRight(), line };
    }
    const test = this.#parseTest(left, line);
    return operator === 'is' ? test : this.createUnary('not', test, line);
  }

  /** @internal */
  protected createConditional(
    test: ExpressionNode,
    whenTrue: ExpressionNode | null,
    whenFalse: ExpressionNode | null,
    line: number,
  ): ExpressionNode {
    return { type: 'conditional', test, whenTrue, whenFalse: whenFalse ?? constant('', line), line };
  }

  #startsArrow(): boolean {
    const { stream } = this;
    if (!stream.is('(')) {
      return stream.current.type === 'name' && stream.is('=>', 1);
    }
    let distance = 1;
    while (stream.look(distance).type === 'name' || stream.is(',', distance)) {
      distance++;
    }
    return stream.is(')', distance) && stream.is('=>', distance + 1);
  }

  #parseName(): ExpressionNode {
    const { value: name, place: line } = this.stream.next();
    const keyword = KEYWORDS.get(name);
    if (keyword !== undefined) {
      return constant(keyword, line);
    }
    if (!this.stream.is('(')) {
      return { type: 'name', name, line };
    }
    const imported = this.macros.findMacro(name);
    const list = this.parseArguments();
    return imported === undefined
      ? { type: 'function', name, arguments: list, line }
      : { type: 'macroCall', from: imported.from, macro: constant(imported.macro, line), arguments: list, line };
  }

  #parseString(): ExpressionNode {
    const { stream } = this;
    const { value, place: line } = stream.next();
    const parts: ExpressionNode[] = [constant(value, line)];
    while (stream.accept('#{')) {
      parts.push(this.parseExpression());
      stream.expect('}', 'to close "#{"');
      parts.push(constant(stream.next().value, line));
    }
    const filled = parts.filter((part) => parts.length === 1 || part.type !== 'constant' || part.value !== '');
    return filled.length === 0
      ? parts[0]!
      : filled.reduce((left, right) => ({ type: 'binary', operator: '~', left, right, line }));
  }

  #parseItem(): ExpressionNode {
    const line = this.stream.current.place;
    return this.stream.accept('...') ? { type: 'spread', value: this.parseExpression(), line } : this.parseExpression();
  }

  #parseEntry(): NodeOf<'hash'>['entries'][number] {
    const { stream } = this;
    const { type, value: name, place: line } = stream.current;
    if (stream.accept('...')) {
      return { key: null, value: this.parseExpression() };
    }
    let key: ExpressionNode;
    if (type === 'name') {
      key = constant(stream.next().value, line);
      if (stream.is(',') || stream.is('}')) {
        return { key, value: { type: 'name', name, line } };
      }
    } else if (type === 'string' || type === 'number' || stream.is('(')) {
      key = type === 'symbol' ? this.parseExpression() : this.parsePrimary();
    } else {
      return stream.unexpected('a key: a name, a string, a number or an expression in parentheses');
    }
    stream.expect(':', 'after the key');
    return { key, value: this.parseExpression() };
  }

  #parseSubscript(object: ExpressionNode): ExpressionNode {
    const { stream } = this;
    const line = stream.next().place;
    const key = stream.is(':') ? constant(0, line) : this.parseExpression();
    const isSlice = stream.accept(':');
    const length = isSlice && !stream.is(']') ? this.parseExpression() : constant(null, line);
    stream.expect(']');
    return isSlice
      ? { type: 'filter', name: 'slice', input: object, arguments: [{ value: key }, { value: length }], line }
      : { type: 'attribute', object, key, access: 'item', arguments: [], optional: false, line };
  }

  #parseTest(subject: ExpressionNode, line: number): ExpressionNode {
    const { stream, registry } = this;
    let name = stream.expectName('the name of a test');
    const { type, value: word } = stream.current;
    const isCalled = !registry.find('test', name) && stream.is('(', 1) && !OPERATORS.binary.has(word);
    if (type === 'name' && (registry.find('test', `${name} ${word}`) || isCalled)) {
      name += ` ${stream.next().value}`;
    }
    let list: Argument[] = [];
    if (stream.is('(')) {
      list = this.parseArguments();
    } else if (name === 'same as' || name === 'divisible by') {
      list = [{ value: this.parseOperand() }];
    }
    const imported = name === 'defined' && subject.type === 'name' ? this.macros.findMacro(subject.name) : undefined;
    const input: ExpressionNode = imported
      ? { type: 'macroCall', from: imported.from, macro: constant(imported.macro, line), arguments: [], line }
      : subject;
    return { type: 'test', name, input, arguments: list, line };
  }
}
