import { andThen, isThenable, setOwn } from '../../support/index.ts';
import { errorIn, ExpressionError } from '../ExpressionError.ts';
import { binaryOperations, compare } from '../semantics/operators.ts';
import { describe, isTable, isTruthy, refuse, toKey, toNumber, toText } from '../semantics/values.ts';
import type { ExpressionNode } from '../syntax/ExpressionNode.ts';
import { findMethod, readItem, readProperty } from './access.ts';

export type Variables = Readonly<Record<string, unknown>>;
export type Functions = ReadonlyMap<string, (variables: Variables, values: unknown[]) => unknown>;

/** One evaluation. An evaluator returns a promise only when `mayWait` is set. */
export interface Evaluation {
  readonly variables: Variables;
  readonly mayWait: boolean;
}
export type Evaluator = (evaluation: Evaluation) => unknown;

type NodeOf<Type> = Extract<ExpressionNode, { type: Type }>;
type Access = NodeOf<'item' | 'property' | 'method'>;

function isIn(value: unknown, container: unknown): boolean {
  if (!isTable(container) && !(typeof container === 'object' && container !== null && Symbol.iterator in container)) {
    refuse(`The right side of "in" must be a list or a map, and is ${describe(container)}.`);
  }
  const items = container instanceof Map ? container.values() : container;
  return (Symbol.iterator in items ? [...(items as Iterable<unknown>)] : Object.values(items)).some(
    (item) => compare(value, item) === 0,
  );
}

const OPERATIONS: Readonly<Record<string, (left: unknown, right: unknown) => unknown>> = {
  ...binaryOperations,
  in: isIn,
  'not in': (left, right) => !isIn(left, right),
  contains: (left, right) => toText(left).includes(toText(right)),
  'starts with': (left, right) => toText(left).startsWith(toText(right)),
  'ends with': (left, right) => toText(left).endsWith(toText(right)),
};

function isAccess(node: ExpressionNode): node is Access {
  return node.type === 'item' || node.type === 'property' || node.type === 'method';
}

/** A `?.` that meets null ends its whole chain. */
const SKIPPED = Symbol('skipped');

/** Turns a tree into closures. No JavaScript text is generated, so no input can become code. */
export class Compiler {
  constructor(
    private readonly source: string,
    private readonly functions: Functions,
  ) {}

  /** When lenient, as on the left of `??`, an absent key or property is null. */
  compile(node: ExpressionNode, isLenient = false): Evaluator {
    switch (node.type) {
      case 'literal':
        return () => node.value;
      case 'variable':
        return (run) => this.#settle(node, run, run.variables[node.name]);
      case 'list':
        return this.#all(node.items);
      case 'map':
        return this.#apply(node, node.entries.flat(), (values) => {
          const map: Record<string, unknown> = {};
          node.entries.forEach((_, index) => setOwn(map, String(toKey(values[index * 2])), values[index * 2 + 1]));
          return map;
        });
      case 'unary':
        return this.#apply(node, [node.operand], ([value]) => {
          if (node.operator === '-' || node.operator === '+') {
            return node.operator === '-' ? 0 - toNumber(value) : toNumber(value);
          }
          return !isTruthy(value);
        });
      case 'binary':
        return this.#binary(node);
      case 'conditional':
        return this.#conditional(node);
      case 'function': {
        const values = this.#all(node.arguments);
        return (run) =>
          andThen(values(run), (list) =>
            this.#settle(node, run, this.functions.get(node.name)!(run.variables, list as unknown[])),
          );
      }
      default: {
        const chain = this.#access(node, isLenient);
        return (run) => andThen(chain(run), (value) => (value === SKIPPED ? null : value));
      }
    }
  }

  #binary(node: NodeOf<'binary'>): Evaluator {
    const operation = OPERATIONS[node.operator];
    if (operation !== undefined) {
      return this.#apply(node, [node.left, node.right], ([left, right]) => operation(left, right));
    }
    const left = this.compile(node.left, node.operator === '??');
    const right = this.compile(node.right);
    if (node.operator === '??') {
      return (run) => andThen(left(run), (value) => value ?? right(run));
    }
    const decisive = node.operator === 'or' || node.operator === '||';
    return (run) =>
      andThen(left(run), (value) => (isTruthy(value) === decisive ? decisive : andThen(right(run), isTruthy)));
  }

  #conditional(node: NodeOf<'conditional'>): Evaluator {
    const test = this.compile(node.test);
    const whenTrue = node.whenTrue && this.compile(node.whenTrue);
    const whenFalse = node.whenFalse ? this.compile(node.whenFalse) : () => null;
    return (run) =>
      andThen(test(run), (value) => {
        if (!isTruthy(value)) {
          return whenFalse(run);
        }
        return whenTrue ? whenTrue(run) : value;
      });
  }

  #access(node: Access, isLenient: boolean): Evaluator {
    const objectOf = isAccess(node.object) ? this.#access(node.object, isLenient) : this.compile(node.object);
    const operands = this.#all(node.type === 'method' ? node.arguments : node.type === 'item' ? [node.key] : []);
    const read = (object: unknown, values: unknown[]): unknown => {
      if (node.type === 'method') {
        return this.#located(node, () => findMethod(object, node.name)).apply(object, values);
      }
      return this.#located(node, () =>
        node.type === 'item' ? readItem(object, values[0], isLenient) : readProperty(object, node.name, isLenient),
      );
    };
    return (run) =>
      andThen(objectOf(run), (object) =>
        object === SKIPPED || (object === null && (node.optional || isLenient))
          ? SKIPPED
          : andThen(operands(run), (values) => this.#settle(node, run, read(object, values as unknown[]))),
      );
  }

  /** Evaluates nodes from left to right, into a list. */
  #all(nodes: readonly ExpressionNode[]): Evaluator {
    const evaluators = nodes.map((node) => this.compile(node));
    const resume = (run: Evaluation, values: unknown[]): unknown => {
      while (values.length < evaluators.length) {
        const value = evaluators[values.length]!(run);
        if (isThenable(value)) {
          return value.then((settled) => resume(run, [...values, settled]));
        }
        values.push(value);
      }
      return values;
    };
    return (run) => resume(run, []);
  }

  #apply(
    node: ExpressionNode,
    operands: readonly ExpressionNode[],
    operate: (values: unknown[]) => unknown,
  ): Evaluator {
    const values = this.#all(operands);
    return (run) => andThen(values(run), (list) => this.#located(node, () => operate(list as unknown[])));
  }

  #located<T>(node: ExpressionNode, operate: () => T): T {
    try {
      return operate();
    } catch (error) {
      throw error instanceof ExpressionError ? errorIn(this.source, node.place, error.code, error.message) : error;
    }
  }

  /** A promise is truthy, so one that is not waited for would turn a refusal into a permission. */
  #settle(node: ExpressionNode, run: Evaluation, value: unknown): unknown {
    if (!isThenable(value)) {
      return value ?? null;
    }
    if (run.mayWait) {
      return Promise.resolve(value).then((settled) => settled ?? null);
    }
    if (value instanceof Promise) {
      value.catch(() => undefined);
    }
    throw errorIn(this.source, node.place, 'runtime', 'This value is a promise, which only evaluateAsync() waits for.');
  }
}
