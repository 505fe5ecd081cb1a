import { dynamic, hasEnvPlaceholder } from 'partita/config';
import { AccessMap } from 'partita/security';
import { messageOf } from 'partita/support';
import { z } from 'zod';

export const name = z
  .string()
  .regex(/^[A-Za-z][\w.-]*$/, 'a name starts with a letter, and has letters, digits, "_", "." and "-"');

export const serviceId = z.string().min(1);

/** A list, one item, or several with commas between them. */
export const list = z
  .union([z.string(), z.array(z.string())])
  .transform((given) => (Array.isArray(given) ? given : given.split(',').map((item) => item.trim())).filter(Boolean));

/** Reports what `check` throws as the problem of the value. What comes from the environment is checked at run time. */
export function checkedBy<Value>(check: (value: Value) => unknown): (value: Value, context: z.RefinementCtx) => void {
  return (value, context) => {
    try {
      void (hasEnvPlaceholder(JSON.stringify(value)) || check(value));
    } catch (error) {
      context.addIssue({ code: 'custom', message: messageOf(error) });
    }
  };
}

function compile(pattern: { path: string } | { host: string } | { ips: string[] }): unknown {
  return new AccessMap([{ pattern, attributes: [] }]);
}

export const hostPattern = z.string().superRefine(checkedBy((host) => compile({ host })));

/** A pattern that can match no path would leave open what it was meant to guard. */
export const pathPattern = z
  .string()
  .superRefine(checkedBy((path) => compile({ path })))
  .refine((path) => !/^\^\w/.test(path), 'every path starts with a slash, so this matches none. Write "^/"')
  .refine(
    (path) => !/%[\da-f]{2}/i.test(path),
    'paths are matched decoded. Write the character in place of its %-escape',
  );

export const addresses = list.superRefine(checkedBy((ips) => compile({ ips })));

export const methods = list.pipe(
  z.array(z.string().regex(/^[A-Za-z-]+$/, 'expected HTTP methods, such as [GET, POST]')),
);

export const place = z.string().min(1);

export const count = dynamic(z.int().positive());

/** A section that `true` or `~` turns on with its defaults, and `false` turns off. */
export function switchable<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodType<z.output<z.ZodObject<Shape>> | false, unknown> {
  return z.preprocess(
    (value) => (value === true || value === null ? {} : value),
    z.union([z.literal(false), z.object(shape)]),
  );
}
