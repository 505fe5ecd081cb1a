/** A piece of a lexer's input. */
export class Token<Type = string | number, Value = string> {
  constructor(
    readonly value: Value,
    readonly type: Type,
    /** The offset of the token in the input, as an index of the string. */
    readonly position: number,
    /** The token as it is written, before `getValue()` converted it. */
    readonly text: string,
  ) {}

  /** Whether the token has one of the types. */
  isA(...types: Type[]): boolean {
    return types.includes(this.type);
  }
}
