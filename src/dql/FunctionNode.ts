import type { Expression } from './syntax/ast.ts';

export type PlatformName = 'sqlite' | 'postgresql' | 'mysql';

/** Reads what stands between the parentheses of a custom function. */
export interface ArgumentParser {
  /** Whether the closing parenthesis comes next. */
  readonly isAtEnd: boolean;
  /** Reads a field, a literal, a parameter, a function or arithmetic on them. */
  expression(): Expression;
  /** Reads a condition, as after WHERE. */
  condition(): Expression;
  /** Reads a string literal, and returns its text. */
  string(): string;
  /** Reads one of the words, in any case, and returns it as it is listed. */
  word<Word extends string>(...words: Word[]): Word;
  /** Reads the word or the sign when it comes next, and tells whether it did. */
  accept(text: string): boolean;
  /** Reads the word or the sign, which must come next. */
  expect(text: string): void;
}

/** Writes the SQL of a custom function's arguments. */
export interface FunctionWriter {
  readonly platform: PlatformName;
  /** The SQL of an argument. It may be used any number of times, in any order. */
  sql(expression: Expression): string;
  /** A text as an SQL string literal. */
  quote(text: string): string;
}

/** A custom DQL function. There is one instance for each call in a query. */
export abstract class FunctionNode {
  /** What the default `parse` has read. */
  protected readonly arguments: Expression[] = [];
  /** The least and the greatest number of arguments that the default `parse` reads. */
  protected readonly arity: readonly [least: number, greatest: number] = [1, 1];
  /** The column type that converts the result. Without one, the result is what the database gives. */
  readonly returnType: string | undefined;

  constructor(readonly name: string) {}

  /** Reads the arguments. Override it for any other syntax than a list with commas. */
  parse(parser: ArgumentParser): void {
    const [least, greatest] = this.arity;
    for (let count = 0; count < least || (count < greatest && !parser.isAtEnd); count++) {
      if (count > 0) {
        parser.expect(',');
      }
      this.arguments.push(parser.expression());
    }
  }

  abstract getSql(writer: FunctionWriter): string;
}

/** A subclass of `FunctionNode`, or a function that makes an instance of one. */
export type FunctionSource = (new (name: string) => FunctionNode) | ((name: string) => FunctionNode);

/** Makes the node for one call. */
export function createFunctionNode(source: FunctionSource, name: string): FunctionNode {
  return source.prototype instanceof FunctionNode
    ? new (source as new (name: string) => FunctionNode)(name)
    : (source as (name: string) => FunctionNode)(name);
}
