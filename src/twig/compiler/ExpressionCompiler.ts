import { semantics } from '../../expression-language/index.ts';
import type { ExpressionNode, NodeOf } from '../syntax/nodes.ts';
import { CallCompiler } from './CallCompiler.ts';
import { callAt, type Frame } from './Frame.ts';
import { awaited, literal, propertyKey } from './Unit.ts';

export interface Reading {
  /** What is not defined is null, even with strict variables. */
  readonly isLenient?: boolean;
  /** The value is only tested for null, stored or read from, so an unloaded relation may stay unloaded. */
  readonly isShallow?: boolean;
}

const BOOLEAN_OPERATORS = new Set('and,or,xor,==,!=,===,!==,<,>,<=,>=,starts with,ends with'.split(','));
const WAITING_OPERATORS = new Set(['in', 'not in', 'has some', 'has every']);

function hasOptional(node: ExpressionNode): boolean {
  return node.type === 'attribute' && (node.optional || hasOptional(node.object));
}

/** Turns an expression into JavaScript that gives a settled value, never undefined. */
export class ExpressionCompiler {
  readonly calls: CallCompiler = new CallCompiler(this);

  constructor(readonly frame: Frame) {}

  compile(node: ExpressionNode, reading: Reading = {}): string {
    const { frame } = this;
    switch (node.type) {
      case 'constant':
        return literal(node.value);
      case 'name':
        return this.#name(node, reading);
      case 'list':
        return `[${node.items.map((item) => this.item(item)).join(', ')}]`;
      case 'hash':
        return this.#hash(node);
      case 'spread':
        return frame.unit.fail(node.line, '"..." stands only in a list, a hash or the arguments of a call.');
      case 'unary':
        return node.operator === 'not'
          ? `!${this.condition(node.operand)}`
          : `(0 ${node.operator === '-' ? '-' : '+'} ${callAt(frame, node.line, 'toNumber', [this.compile(node.operand)])})`;
      case 'binary':
        return this.#binary(node);
      case 'conditional':
        return this.choose(
          node,
          (branch) => this.compile(branch),
          (code) => code,
        );
      case 'attribute':
        return this.attribute(node, reading);
      case 'arrow':
        return this.#arrow(node);
      case 'capture':
        return `(yield* (function* () {\nlet output = '';\n${frame.statements(node.body, frame)}return toMarkup(output);\n})())`;
      default:
        return this.calls.compile(node, reading);
    }
  }

  /** An item of a list or of arguments, which may be spread. */
  item(node: ExpressionNode): string {
    return node.type === 'spread'
      ? `...${awaited(callAt(this.frame, node.line, 'spreadValues', [this.compile(node.value)]))}`
      : this.compile(node);
  }

  /** JavaScript that gives a boolean. */
  condition(node: ExpressionNode): string {
    const isBoolean =
      (node.type === 'unary' && node.operator === 'not') ||
      (node.type === 'binary' && BOOLEAN_OPERATORS.has(node.operator));
    return isBoolean ? this.compile(node) : `isTruthy(${this.compile(node, { isShallow: true })})`;
  }

  /** `a ? b : c`, `a ?: c` or `a ?? c`. `branch` compiles b and c; `keep` treats the value of a where it is the result. */
  choose(
    node: NodeOf<'conditional' | 'binary'>,
    branch: (node: ExpressionNode) => string,
    keep: (code: string, node: ExpressionNode) => string,
  ): string {
    if (node.type === 'binary') {
      const isBlock = node.left.type === 'function' && node.left.name === 'block';
      const guard = isBlock ? `${this.calls.isDefined(node.left)} && ` : '';
      const left = this.compile(node.left, { isLenient: true });
      return `(${guard}(value = ${left}) !== null ? ${keep('value', node.left)} : ${branch(node.right)})`;
    }
    return node.whenTrue === null
      ? `(isTruthy(value = ${this.compile(node.test)}) ? ${keep('value', node.test)} : ${branch(node.whenFalse)})`
      : `(${this.condition(node.test)} ? ${branch(node.whenTrue)} : ${branch(node.whenFalse)})`;
  }

  attribute(node: NodeOf<'attribute'>, { isLenient = false, isShallow = false }: Reading): string {
    const { frame } = this;
    const isStrict = literal(frame.unit.strictVariables && !isLenient);
    const object = this.compile(node.object, { isLenient, isShallow: true });
    const subject = hasOptional(node) ? 'value' : object;
    const name = node.key.type === 'constant' ? node.key.value : undefined;
    const named = node.arguments.find((argument) => argument.name !== undefined);
    if (named !== undefined) {
      frame.unit.fail(node.line, `A method takes its arguments by position. Remove the name "${named.name}".`);
    }
    let code: string;
    if (
      node.access === 'any' &&
      typeof name === 'string' &&
      node.arguments.length === 0 &&
      name !== 'length' &&
      !semantics.isHiddenName(name)
    ) {
      code = callAt(frame, node.line, this.#reader(name, isStrict), [subject]);
    } else {
      const key = this.compile(node.key);
      const values = `[${node.arguments.map((argument) => this.item(argument.value)).join(', ')}]`;
      code = callAt(frame, node.line, 'getAttribute', [subject, key, literal(node.access), values, isStrict]);
    }
    const read = awaited(isShallow ? code : `ready(${code})`);
    return hasOptional(node) ? `((value = ${object}) === null ? null : ${read})` : read;
  }

  /** A function for each name, so that the engine specialises each property read. */
  #reader(name: string, isStrict: string): string {
    const slowly = `getAttribute(object, ${literal(name)}, 'any', [], ${isStrict})`;
    return this.frame.unit.declare(
      'read',
      `function read(object) {
  if (typeof object !== 'object' || object === null || object instanceof Map) return ${slowly};
  let found;
  try { found = object[${literal(name)}]; } catch (error) { return retry(error, read.bind(null, object)); }
  return found === undefined || typeof found === 'function' ? ${slowly} : settle(found);
}`,
    );
  }

  #name({ name, line }: NodeOf<'name'>, { isLenient, isShallow }: Reading): string {
    const { frame } = this;
    const special = { _self: 'self.name', _context: `({ ...${frame.context} })`, _charset: "'UTF-8'" };
    if (Object.hasOwn(special, name)) {
      return special[name as keyof typeof special];
    }
    let code =
      name in Object.prototype ? `getOwn(${frame.context}, ${literal(name)})` : `${frame.context}[${literal(name)}]`;
    if (frame.unit.strictVariables && !isLenient) {
      code += ` ?? ${callAt(frame, line, 'checkVariable', [frame.context, literal(name)])}`;
    }
    return awaited(callAt(frame, line, isShallow ? 'settle' : 'ready', [code]));
  }

  #hash({ entries, line }: NodeOf<'hash'>): string {
    const names = entries.map(({ key }) => (key?.type === 'constant' ? semantics.toKey(key.value) : undefined));
    if (entries.length > 0 && names.every((name) => typeof name === 'string')) {
      return `({ ${entries.map(({ value }, index) => `${propertyKey(names[index]!)}: ${this.compile(value)}`).join(', ')} })`;
    }
    const parts = entries.map(({ key, value }) =>
      key === null ? `[${this.compile(value)}]` : `[${this.compile(key)}, ${this.compile(value)}]`,
    );
    return callAt(this.frame, line, 'createHash', [`[${parts.join(', ')}]`]);
  }

  #binary(node: NodeOf<'binary'>): string {
    const { operator, left, right, line } = node;
    if (operator === 'and' || operator === 'or') {
      return `(${this.condition(left)} ${operator === 'and' ? '&&' : '||'} ${this.condition(right)})`;
    }
    if (operator === '??') {
      return this.choose(
        node,
        (branch) => this.compile(branch),
        (code) => code,
      );
    }
    const operate = this.frame.unit.declare('operate', `operators[${literal(operator)}]`);
    const code = callAt(this.frame, line, operate, [this.compile(left), this.compile(right)]);
    return WAITING_OPERATORS.has(operator) || operator === '~' ? awaited(code) : code;
  }

  #arrow({ parameters, body }: NodeOf<'arrow'>): string {
    const context = this.frame.unit.unique('context');
    const bindings = parameters.map((name, index) => `, ${propertyKey(name)}: values[${index}]`).join('');
    const result = new ExpressionCompiler({ ...this.frame, context }).compile(body);
    const variables = `const ${context} = { ...${this.frame.context}${bindings} };`;
    return `((...values) => drive((function* () { let value; ${variables} return ${result}; })()))`;
  }
}
