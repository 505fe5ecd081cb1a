import { dynamic } from 'partita/config';
import { z } from 'zod';

function isTimeZone(timeZone: string): boolean {
  try {
    new Intl.DateTimeFormat('en', { timeZone });
    return true;
  } catch {
    return false;
  }
}

export const CONFIGURATION = z.object({
  debug: dynamic(z.boolean()).optional().describe('Whether dump() shows anything. By default, as kernel.debug.'),
  strict_variables: dynamic(z.boolean())
    .optional()
    .describe('Whether what is not defined is an error. By default, as kernel.debug.'),
  auto_reload: dynamic(z.boolean())
    .optional()
    .describe('Whether a changed template is compiled again. By default, as kernel.debug.'),
  autoescape: z
    .union([z.string(), z.literal(false)])
    .default('name')
    .describe('"name" follows the file name; or one strategy for all, or false.'),
  cache: z.boolean().default(true).describe('Whether compiled templates are kept in the cache folder.'),
  default_path: z.string().optional().describe("The application's templates. By default app/Resources/views."),
  paths: z
    .union([z.array(z.string()), z.record(z.string(), z.string().nullable())])
    .default({})
    .describe('More folders, each with its namespace or null.'),
  globals: z.record(z.string(), z.unknown()).default({}).describe('Variables of every template. "@id" is a service.'),
  constants: z.record(z.string(), z.unknown()).default({}).describe('Values for constant().'),
  classes: z.array(z.string()).default([]).describe('Classes whose static properties constant() can read.'),
  date: z.object({
    format: z.string().default('F j, Y H:i'),
    interval_format: z.string().default('%d days').describe('How the date filter writes the difference of two dates.'),
    timezone: dynamic(z.string().refine(isTimeZone, 'expected a time zone such as Europe/Paris')).default('UTC'),
  }),
  number_format: z.object({
    decimals: z.int().min(0).default(0),
    decimal_point: z.string().default('.'),
    thousands_separator: z.string().default(','),
  }),
});

export type TwigConfig = z.output<typeof CONFIGURATION>;
