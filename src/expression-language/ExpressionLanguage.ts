import { LRUCache } from 'lru-cache';
import type { Variables } from './evaluation/Compiler.ts';
import { Expression } from './Expression.ts';

type Callback = (...values: never[]) => unknown;

export interface ExpressionLanguageOptions {
  /** Functions to register, by name. */
  readonly functions?: Readonly<Record<string, Callback>>;
  /** How many compiled expressions are kept. 1,000 by default. */
  readonly cacheSize?: number;
}

/** Compiles and evaluates one-line expressions, such as `user.age >= 18 and "editor" in roles`. */
export class ExpressionLanguage {
  readonly #functions = new Map<string, (variables: Variables, values: unknown[]) => unknown>();
  readonly #compiled: LRUCache<string, Expression>;

  constructor({ functions = {}, cacheSize = 1000 }: ExpressionLanguageOptions = {}) {
    this.#compiled = new LRUCache({ max: cacheSize });
    for (const [name, callback] of Object.entries(functions)) {
      this.register(name, callback);
    }
  }

  /** Adds a function. With `needsVariables`, the variables of the evaluation come before its arguments. */
  register(name: string, callback: Callback, { needsVariables = false }: { needsVariables?: boolean } = {}): this {
    const call = callback as (...values: unknown[]) => unknown;
    this.#functions.set(name, (variables, values) => (needsVariables ? call(variables, ...values) : call(...values)));
    return this;
  }

  /** Checks the syntax and the functions of an expression and, when `names` is given, its variables. */
  compile(source: string, names?: readonly string[]): Expression {
    let expression = this.#compiled.get(source);
    if (expression === undefined) {
      expression = new Expression(source, this.#functions);
      this.#compiled.set(source, expression);
    }
    if (names !== undefined) {
      expression.checkVariables(names);
    }
    return expression;
  }

  /** The value of an expression. A promise among the variables, properties or results of calls is an error. */
  evaluate(source: string, variables: Variables = {}): unknown {
    return this.compile(source).evaluate(variables);
  }

  /** The value of an expression, waiting for every promise that turns up. */
  async evaluateAsync(source: string, variables: Variables = {}): Promise<unknown> {
    return this.compile(source).evaluateAsync(variables);
  }
}
