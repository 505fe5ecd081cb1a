import type { z } from 'zod';
import { loadZod } from './loadZod.ts';

// Unicode sets these two aside for a program's internal use, so no real text has them.
const OPEN = '\uFDD0';
const CLOSE = '\uFDD1';

/** What `%env(...)%` is at compile time: a string that gets its value when the container runs. */
export type EnvPlaceholder = `\uFDD0${string}\uFDD1`;

/** The placeholder for `int:PORT`. It can be joined with other text and passed to any service. */
export function envPlaceholder(expression: string): EnvPlaceholder {
  return `${OPEN}${expression}${CLOSE}`;
}

/** Whether the value is text that is known only at run time, in whole or in part. */
export function hasEnvPlaceholder(value: unknown): value is EnvPlaceholder {
  return typeof value === 'string' && value.includes(OPEN);
}

/** Literal text at the even positions, and expressions such as `int:PORT` at the odd ones. */
export function splitEnvPlaceholders(text: string): string[] {
  return text.split(/\uFDD0([^\uFDD1]*)\uFDD1/);
}

/** The text with its placeholders written as `%env(...)%` again. */
export function revealEnvPlaceholders(text: string): string {
  return text.replaceAll(OPEN, '%env(').replaceAll(CLOSE, ')%');
}

/** The message by which error reports know to pass over the placeholder alternative of a `dynamic` option. */
export const NOT_A_PLACEHOLDER = 'expected %env(...)%';

const CASTS: Partial<Record<string, readonly string[]>> = {
  number: ['int', 'float'],
  boolean: ['bool', 'not'],
  array: ['csv'],
};

/**
 * Lets an option that is not plain text come from the environment. The extension then gets a placeholder, which
 * it passes on to a service without looking into it.
 */
export function dynamic<Schema extends z.ZodType>(
  schema: Schema,
): z.ZodUnion<[z.ZodType<EnvPlaceholder, EnvPlaceholder>, Schema]> {
  const zod = loadZod();
  const casts = CASTS[schema.def.type];
  const placeholder = zod
    .templateLiteral([zod.string(), OPEN, zod.string()], NOT_A_PLACEHOLDER)
    .refine(
      (text) =>
        casts === undefined || [...casts, 'json', 'key', 'default'].some((cast) => text.startsWith(`${OPEN}${cast}:`)),
      { error: `an environment variable is text. Convert it: %env(${casts?.[0]}:NAME)%`, abort: true },
    );
  return zod.union([placeholder as unknown as z.ZodType<EnvPlaceholder, EnvPlaceholder>, schema]);
}
