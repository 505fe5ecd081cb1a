export interface JsonSchema {
  type?: string | string[];
  pattern?: string;
  properties?: Record<string, JsonSchema>;
  definitions?: Record<string, JsonSchema>;
  additionalProperties?: JsonSchema | boolean;
  items?: JsonSchema | JsonSchema[];
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
  allOf?: JsonSchema[];
  /** Further types that are accepted here. It is no keyword of JSON Schema, and is not written. */
  shortForms?: string[];
  [keyword: string]: unknown;
}

/** Text with a parameter or an environment variable, which may stand for any value. */
const PARAMETER = '%[^%\\s]+%';

const NARROWS_TEXT = ['enum', 'const', 'pattern', 'format', 'minLength', 'maxLength'];

function loosenEach(schemas: Record<string, JsonSchema>): Record<string, JsonSchema> {
  return Object.fromEntries(Object.entries(schemas).map(([name, schema]) => [name, loosenJsonSchema(schema)]));
}

function loosenChildren(schema: JsonSchema, isWhole: boolean): JsonSchema {
  const { properties, definitions, additionalProperties: others, items, anyOf, oneOf, allOf, ...own } = schema;
  // The branch of a `dynamic()` option describes what an extension gets, and not what is written.
  const options = (anyOf ?? oneOf)?.filter(({ pattern }) => !pattern?.includes('\uFDD0'));
  return {
    ...own,
    ...(properties && { properties: loosenEach(properties), additionalProperties: !isWhole }),
    ...(definitions && { definitions: loosenEach(definitions) }),
    ...(typeof others === 'object' && { additionalProperties: loosenJsonSchema(others) }),
    ...(items && {
      items: Array.isArray(items) ? items.map((item) => loosenJsonSchema(item)) : loosenJsonSchema(items),
    }),
    ...(options && { anyOf: options.map((option) => loosenJsonSchema(option)) }),
    ...(allOf && { allOf: allOf.map((part) => loosenJsonSchema(part, allOf.length === 1)) }),
  };
}

/**
 * Turns the schema of the merged config into that of one file. There any key may be missing, a map may be `~` and a
 * value may be a parameter, but an unknown key is an error.
 */
export function loosenJsonSchema(schema: JsonSchema, isWhole = true): JsonSchema {
  const { required: _required, shortForms = [], description, default: fallback, ...rest } = schema;
  const notes = { description, default: fallback };
  const inner = loosenChildren(rest, isWhole);
  const types = [inner.type ?? []].flat();
  const others: JsonSchema[] = shortForms.map((type) => ({ type }));
  if (NARROWS_TEXT.some((keyword) => keyword in inner)) {
    others.push({ type: 'string', pattern: PARAMETER });
  } else if (types.length > 0 && !types.includes('string')) {
    // One schema with several types gives an editor better messages than a choice of schemas.
    inner.type = [...new Set([...types, 'string', ...(types.includes('object') ? ['null'] : [])])];
    inner.pattern = PARAMETER;
  }
  return others.length === 0 ? { ...notes, ...inner } : { ...notes, anyOf: [inner, ...others] };
}
