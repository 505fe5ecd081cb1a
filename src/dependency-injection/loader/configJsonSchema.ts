import type { z } from 'zod';
import type { Extension } from '../Extension.ts';
import { type JsonSchema, loosenJsonSchema } from './loosenJsonSchema.ts';

/** Values of each kind that a `preprocess` might take as a short form. */
const SAMPLES: ReadonlyArray<readonly [type: string, value: unknown]> = [
  ['string', 'sample'],
  ['number', 1],
  ['boolean', true],
  ['null', null],
  ['array', []],
  ['object', {}],
];

/** A schema cannot tell what its `preprocess` takes, so that is tried: what it changes, it knows. */
function addShortForms(schema: z.core.$ZodTypes, json: JsonSchema): void {
  const { def } = schema._zod;
  const first = def.type === 'pipe' ? (def.in as z.core.$ZodTypes)._zod.def : undefined;
  if (first?.type !== 'transform') {
    return;
  }
  const isChanged = (value: unknown): boolean => {
    try {
      const result = first.transform(value, { value, issues: [] });
      return typeof result !== typeof value || JSON.stringify(result) !== JSON.stringify(value);
    } catch {
      return false;
    }
  };
  json.shortForms = SAMPLES.filter(([, value]) => isChanged(value)).map(([type]) => type);
}

/** JSON Schema has no flags, and without them a pattern would refuse what is right. */
function dropFlaggedPatterns(schema: z.core.$ZodTypes, json: JsonSchema): void {
  const patterns = (schema._zod.def.checks ?? []).map((check) => (check._zod.def as { pattern?: RegExp }).pattern);
  if (patterns.some((pattern) => /[imsv]/.test(pattern?.flags ?? ''))) {
    delete json.pattern;
    delete json.allOf;
  }
}

async function servicesSchema(zod: typeof z): Promise<z.ZodType> {
  const { aliasSchema, defaultsSchema, folderSchema, instanceofSchema, serviceSchema } =
    await import('./serviceSchemas.ts');
  const definition = zod.object({
    ...aliasSchema.shape,
    ...folderSchema.shape,
    ...serviceSchema.shape,
    class: zod.string(),
  });
  const service = zod.union([
    definition,
    zod.string().regex(/^@/).describe('An alias.'),
    zod.array(zod.unknown()).describe('The arguments.'),
    zod.record(zod.string().regex(/[$\\#]/), zod.unknown()).describe('The arguments, by name or type.'),
  ]);
  return zod
    .object({ _defaults: defaultsSchema, _instanceof: zod.record(zod.string(), instanceofSchema) })
    .catchall(service);
}

/** A JSON Schema, draft 7, of any one config file: its own keys and those of the extensions. */
export async function configJsonSchema(extensions: ReadonlyMap<string, Extension>): Promise<object> {
  const [{ z: zod }, { importsSchema }] = await Promise.all([import('zod'), import('./ConfigLoader.ts')]);
  const file = zod.object({
    imports: importsSchema.describe('Files that load first, so that this one wins.'),
    parameters: zod.record(zod.string(), zod.unknown()).describe('Values that others name as %name%.'),
    services: (await servicesSchema(zod)).describe('Services by id, and folders of them by the start of their names.'),
    ...Object.fromEntries([...extensions].map(([alias, { schema }]) => [alias, schema ?? zod.object({})])),
  });
  const json = zod.toJSONSchema(file, {
    target: 'draft-7',
    io: 'input',
    unrepresentable: 'any',
    override: ({ zodSchema, jsonSchema }) => {
      addShortForms(zodSchema, jsonSchema as JsonSchema);
      dropFlaggedPatterns(zodSchema, jsonSchema as JsonSchema);
    },
  });
  return {
    title: 'Partita config',
    ...loosenJsonSchema(json as JsonSchema),
    type: ['object', 'null'],
    pattern: undefined,
    patternProperties: { '^when@': { $ref: '#' } },
  };
}
