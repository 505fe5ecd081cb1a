import { z } from 'zod';

const localized = z.union([
  z.string(),
  z
    .record(z.string(), z.string())
    .refine((texts) => Object.keys(texts).length > 0, 'name at least one locale')
    .refine(
      (texts) => Object.keys(texts).every((locale) => /^[a-z][\w@-]*$/i.test(locale)),
      'each key is a locale, such as en or fr_CA',
    ),
]);

const texts = z.union([z.string(), z.array(z.string())]);

/** One word, a list of them, or several joined by `|` or commas. */
function words(pattern: RegExp, example: string): z.ZodType<string[]> {
  return texts
    .transform((value) => [value].flat().flatMap((text) => text.split(/[|,]/).map((word) => word.trim())))
    .refine((list) => list.every((word) => pattern.test(word)), `expected names such as ${example}`);
}

const regularExpression = z
  .instanceof(RegExp)
  .refine(({ flags }) => /^[su]*$/.test(flags), 'a requirement takes no flags. Write (?i:...) to ignore case')
  .transform(({ source }) => source);

const settings = {
  host: localized.optional(),
  methods: words(/^[a-z][\w-]*$/i, 'GET or [GET, POST]').optional(),
  schemes: words(/^[a-z][a-z\d+.-]*$/i, 'https').optional(),
  defaults: z.record(z.string(), z.unknown()).nullish(),
  requirements: z.record(z.string(), z.union([z.string(), z.number(), regularExpression])).nullish(),
  options: z.record(z.string(), z.unknown()).nullish(),
  condition: z.string().optional(),
  priority: z.number().optional(),
  locale: z.string().optional(),
  format: z.string().optional(),
  stateless: z.boolean().optional(),
  utf8: z.boolean().optional(),
};

const controller = z.string().min(1).optional();

export const routeSchema = z.object({ path: localized, controller, ...settings });

export const importSchema = z.object({
  resource: z.string().min(1),
  type: z.enum(['attribute', 'annotation', 'yaml', 'directory']).optional(),
  exclude: texts.optional(),
  prefix: localized.optional(),
  name_prefix: z.string().optional(),
  trailing_slash_on_root: z.boolean().optional(),
  controller,
  ...settings,
});

export const aliasSchema = z.object({
  alias: z.string().min(1),
  deprecated: z
    .union([
      z.boolean(),
      z.string(),
      z.object({ package: z.string(), version: z.union([z.string(), z.number()]), message: z.string().optional() }),
    ])
    .optional(),
});

export const decoratorSchema = z.object({
  path: localized.optional(),
  name: z.string().optional(),
  env: texts.optional(),
  ...settings,
});

export type Settings = Omit<z.output<typeof routeSchema>, 'path'>;
export type Import = z.output<typeof importSchema>;
export type Alias = z.output<typeof aliasSchema>;
export type Decoration = z.output<typeof decoratorSchema>;
