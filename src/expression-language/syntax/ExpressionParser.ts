import { messageOf } from '../../support/index.ts';
import { toRegExp } from '../semantics/toRegExp.ts';
import { tokenize } from './ExpressionLexer.ts';
import type { ExpressionNode } from './ExpressionNode.ts';
import { type OperatorTable, PrecedenceParser } from './PrecedenceParser.ts';

const COMPARISONS = '==,===,!=,!==,<,>,<=,>=,in,not in,matches,contains,starts with,ends with'.split(',');
const LEVELS: ReadonlyArray<readonly [number, readonly string[]]> = [
  [5, ['??']],
  [10, ['or', '||']],
  [12, ['xor']],
  [15, ['and', '&&']],
  [16, ['|']],
  [17, ['^']],
  [18, ['&']],
  [20, COMPARISONS],
  [25, ['..', '<<', '>>']],
  [30, ['+', '-']],
  [40, ['~']],
  [60, ['*', '/', '%']],
  [200, ['**']],
];

const OPERATORS: OperatorTable = {
  unary: new Map(Object.entries({ not: 50, '!': 50, '-': 500, '+': 500 })),
  binary: new Map(LEVELS.flatMap(([precedence, names]) => names.map((name) => [name, precedence] as const))),
  rightAssociative: new Set(['**', '??']),
};

const KEYWORDS = new Map(
  Object.entries({ true: true, TRUE: true, false: false, FALSE: false, null: null, NULL: null }),
);

/** Reads one expression, and notes its variables and calls on the way. */
export class ExpressionParser extends PrecedenceParser<ExpressionNode> {
  readonly variables: Array<Extract<ExpressionNode, { type: 'variable' }>> = [];
  readonly calls: Array<Extract<ExpressionNode, { type: 'function' | 'method' }>> = [];

  constructor(source: string) {
    super(tokenize(source), OPERATORS);
  }

  parse(): ExpressionNode {
    const node = this.parseExpression();
    return this.stream.current.type === 'end' ? node : this.stream.unexpected('an operator or the end');
  }

  protected parsePrimary(): ExpressionNode {
    const { stream } = this;
    const { type, value, place } = stream.current;
    if (type === 'number' || type === 'string') {
      stream.next();
      return { type: 'literal', value: type === 'number' ? Number(value.replaceAll('_', '')) : value, place };
    }
    if (type === 'name') {
      return this.#parseName();
    }
    if (stream.accept('[')) {
      return { type: 'list', items: this.parseList(']', () => this.parseExpression()), place };
    }
    if (stream.accept('{')) {
      return { type: 'map', entries: this.parseList('}', () => this.#parseEntry()), place };
    }
    if (!stream.accept('(')) {
      stream.unexpected('a value');
    }
    const node = this.parseExpression();
    stream.expect(')', 'to close the parenthesis');
    return node;
  }

  protected parseSuffix(object: ExpressionNode): ExpressionNode | undefined {
    const { stream } = this;
    const { place } = stream.current;
    const optional = stream.accept('?.');
    if (stream.accept('[')) {
      const key = this.parseExpression();
      stream.expect(']', 'after the key');
      return { type: 'item', object, key, optional, place };
    }
    if (!optional && !stream.accept('.')) {
      return undefined;
    }
    const name = stream.expectName('the name of a property or method');
    if (!stream.accept('(')) {
      return { type: 'property', object, name, optional, place };
    }
    const call = { type: 'method', object, name, arguments: this.#parseArguments(), optional, place } as const;
    this.calls.push(call);
    return call;
  }

  protected createUnary(operator: string, operand: ExpressionNode, place: number): ExpressionNode {
    return operator === '-' && operand.type === 'literal' && typeof operand.value === 'number'
      ? { type: 'literal', value: 0 - operand.value, place }
      : { type: 'unary', operator, operand, place };
  }

  protected createBinary(
    operator: string,
    left: ExpressionNode,
    parseRight: () => ExpressionNode,
    place: number,
  ): ExpressionNode {
    const right = parseRight();
    if (operator === 'matches' && right.type === 'literal') {
      try {
        toRegExp(String(right.value));
      } catch (error) {
        this.stream.fail(messageOf(error), right.place);
      }
    }
    return { type: 'binary', operator, left, right, place };
  }

  protected createConditional(
    test: ExpressionNode,
    whenTrue: ExpressionNode | null,
    whenFalse: ExpressionNode | null,
    place: number,
  ): ExpressionNode {
    return { type: 'conditional', test, whenTrue, whenFalse, place };
  }

  #parseName(): ExpressionNode {
    const { value: name, place } = this.stream.next();
    const keyword = KEYWORDS.get(name);
    if (keyword !== undefined) {
      return { type: 'literal', value: keyword, place };
    }
    if (this.stream.accept('(')) {
      const call = { type: 'function', name, arguments: this.#parseArguments(), place } as const;
      this.calls.push(call);
      return call;
    }
    const variable = { type: 'variable', name, place } as const;
    this.variables.push(variable);
    return variable;
  }

  #parseArguments(): ExpressionNode[] {
    return this.parseList(')', () => this.parseExpression());
  }

  #parseEntry(): [ExpressionNode, ExpressionNode] {
    const { stream } = this;
    const { type, place } = stream.current;
    if (type !== 'name' && type !== 'string' && type !== 'number' && !stream.is('(')) {
      stream.unexpected('a key: a name, a string, a number or an expression in parentheses');
    }
    let key: ExpressionNode;
    if (type === 'name') {
      key = { type: 'literal', value: stream.next().value, place };
    } else {
      key = type === 'symbol' ? this.parseExpression() : this.parsePrimary();
    }
    stream.expect(':', 'after the key');
    return [key, this.parseExpression()];
  }
}
