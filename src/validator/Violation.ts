/** Property names, list positions and map keys, from the validated value down. */
export type Path = ReadonlyArray<string | number>;

/** `address.lines[0]` */
function formatPath(path: Path): string {
  return path
    .map((step, position) =>
      typeof step === 'string' && /^[\p{L}_$][\p{L}\d_$-]*$/u.test(step)
        ? `${position ? '.' : ''}${step}`
        : `[${step}]`,
    )
    .join('');
}

/** One way in which a value is invalid. Its JSON leaves the value out, since that may be a password. */
export class Violation {
  /** `address.lines[0]`; empty for the validated value itself. */
  readonly propertyPath: string;
  declare readonly path: Path;
  /** Stable, unlike the message: `too_short`, or a class-validator decorator's own name such as `isEmail`. */
  declare readonly code: string;
  /** Translated, with its parameters filled in. It is text, not HTML. */
  declare readonly message: string;
  declare readonly messageTemplate: string;
  declare readonly parameters: Readonly<Record<string, unknown>>;
  declare readonly invalidValue: unknown;
  /** The name of the constraint. */
  declare readonly constraint: string;
  /** The constraint's `payload` option, or class-validator's `context`. */
  declare readonly payload: unknown;

  constructor(fields: Omit<Violation, 'propertyPath' | 'toJSON'>) {
    this.propertyPath = formatPath(fields.path);
    Object.assign(this, fields);
    // Kept out of logs and dumps too.
    Object.defineProperties(this, { invalidValue: { enumerable: false }, parameters: { enumerable: false } });
  }

  toJSON(): { propertyPath: string; code: string; message: string } {
    return { propertyPath: this.propertyPath, code: this.code, message: this.message };
  }

  toString(): string {
    return this.propertyPath === '' ? this.message : `${this.propertyPath}: ${this.message}`;
  }
}
