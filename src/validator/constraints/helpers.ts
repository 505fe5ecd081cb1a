import type { ValidationContext } from '../Constraint.ts';
import { MESSAGES } from '../messages.ts';
import { isAbsent } from '../values.ts';

type Normalizer = string | ((value: never) => unknown) | undefined;

export function normalize(text: string, normalizer: Normalizer): string {
  return typeof normalizer === 'function' ? String(normalizer(text as never)) : normalizer ? text.trim() : text;
}

export function verifyNormalizer({ normalizer }: { normalizer?: Normalizer }): string | false {
  return typeof normalizer === 'string' && normalizer !== 'trim' && '"normalizer" must be trim or a function.';
}

export function addTypeViolation(context: ValidationContext, type: string): undefined {
  context.addViolation(MESSAGES.type, { code: 'invalid_type', parameters: { type } });
  return undefined;
}

/** The text to check. It is undefined when there is no value, or one that is no text, which is then reported. */
export function textOf(value: unknown, context: ValidationContext, normalizer?: Normalizer): string | undefined {
  if (typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint') {
    return normalize(String(value), normalizer);
  }
  return isAbsent(value) ? undefined : addTypeViolation(context, 'string');
}

/** A number, a BigInt, or text that spells a number, as decimal columns give. */
export function toNumber(value: unknown): number | bigint | undefined {
  if (typeof value === 'string' && /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(value)) {
    return /^-?\d{16,1000}$/.test(value) ? BigInt(value) : toNumber(Number(value));
  }
  return typeof value === 'bigint' || Number.isFinite(value) ? (value as number) : undefined;
}

export interface Bounds {
  readonly min?: number;
  readonly max?: number;
  readonly exactly?: number;
  readonly minMessage: string;
  readonly maxMessage: string;
  readonly exactMessage: string;
}

export function verifyBounds({ min, max, exactly }: Omit<Bounds, `${string}Message`>): string | false {
  if ((min ?? max ?? exactly) === undefined) {
    return 'give "min", "max" or "exactly".';
  }
  return (min ?? -Infinity) > (max ?? Infinity) && '"min" is more than "max".';
}

/** Reports a length or a count that is out of bounds. */
export function checkBounds(size: number, bounds: Bounds, codes: [string, string], context: ValidationContext): void {
  const { exactly, min = exactly ?? 0, max = exactly ?? Infinity } = bounds;
  if (size < min || size > max) {
    const [limit, message, code] = size < min ? [min, bounds.minMessage, codes[0]] : [max, bounds.maxMessage, codes[1]];
    const parameters = { limit, min, max, count: size, value_length: size };
    context.addViolation(min === max ? bounds.exactMessage : message, { code, parameters, plural: limit });
  }
}
