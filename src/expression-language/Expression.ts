import { didYouMean } from '../support/index.ts';
import { Compiler, type Evaluator, type Functions, type Variables } from './evaluation/Compiler.ts';
import { errorIn, ExpressionError } from './ExpressionError.ts';
import { isTruthy } from './semantics/values.ts';
import type { ExpressionNode } from './syntax/ExpressionNode.ts';
import { ExpressionParser } from './syntax/ExpressionParser.ts';

const MAX_LENGTH = 10_000;

/** A call that is written in an expression. */
export interface ExpressionCall {
  readonly kind: 'function' | 'method';
  readonly name: string;
  /** For a method that is called on a variable, the name of that variable. */
  readonly variable: string | undefined;
  /** The value of each argument that is a literal, and undefined for each that is computed. */
  readonly arguments: ReadonlyArray<string | number | boolean | null | undefined>;
}

/** A compiled expression, from `ExpressionLanguage.compile()`. It keeps no state between evaluations. */
export class Expression {
  /** The variables that it reads. */
  readonly variables: readonly string[];
  /** Its function and method calls, inner ones first. */
  readonly calls: readonly ExpressionCall[];

  readonly #uses: ReadonlyArray<Extract<ExpressionNode, { type: 'variable' }>>;
  readonly #evaluator: Evaluator;

  /** @internal */
  constructor(
    readonly source: string,
    functions: Functions,
  ) {
    if (source.length > MAX_LENGTH) {
      const message = `The expression has ${source.length} characters, and the limit is ${MAX_LENGTH}. Move its logic into a function.`;
      throw new ExpressionError('limit_exceeded', message);
    }
    const parser = new ExpressionParser(source);
    const root = parser.parse();
    const unknown = parser.calls.find((call) => call.type === 'function' && !functions.has(call.name));
    if (unknown !== undefined) {
      const problem = `There is no function "${unknown.name}".${didYouMean(unknown.name, functions.keys())}`;
      throw errorIn(source, unknown.place, 'syntax', problem);
    }
    this.#uses = parser.variables;
    this.#evaluator = new Compiler(source, functions).compile(root);
    this.variables = [...new Set(parser.variables.map((variable) => variable.name))];
    this.calls = parser.calls.map((call) => ({
      kind: call.type,
      name: call.name,
      variable: call.type === 'method' && call.object.type === 'variable' ? call.object.name : undefined,
      arguments: call.arguments.map((argument) => (argument.type === 'literal' ? argument.value : undefined)),
    }));
  }

  /** Its value. A promise among the variables, properties or results of calls is an error. */
  evaluate(variables: Variables = {}): unknown {
    return this.#run(variables, false);
  }

  /** Its value, waiting for every promise that turns up. */
  async evaluateAsync(variables: Variables = {}): Promise<unknown> {
    return this.#run(variables, true);
  }

  /** Whether its value counts as true: `'0'` and empty lists and maps do not. */
  test(variables: Variables = {}): boolean {
    return isTruthy(this.evaluate(variables));
  }

  /** `test()`, waiting for every promise that turns up. */
  async testAsync(variables: Variables = {}): Promise<boolean> {
    return isTruthy(await this.evaluateAsync(variables));
  }

  /** Fails unless every variable that it reads is among the names. */
  checkVariables(names: readonly string[]): void {
    const unknown = this.#uses.find((variable) => !names.includes(variable.name));
    if (unknown !== undefined) {
      const known = names.length === 0 ? '' : ` The variables are ${names.map((name) => `"${name}"`).join(', ')}.`;
      const problem = `There is no variable "${unknown.name}".${didYouMean(unknown.name, names) || known}`;
      throw errorIn(this.source, unknown.place, 'syntax', problem);
    }
  }

  #run(variables: Variables, mayWait: boolean): unknown {
    if (!this.variables.every((name) => Object.hasOwn(variables, name))) {
      this.checkVariables(Object.keys(variables));
    }
    return this.#evaluator({ variables, mayWait });
  }
}
