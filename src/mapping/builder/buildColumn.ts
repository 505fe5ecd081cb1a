import type { TypeInfo } from '../../reflection/index.ts';
import { didYouMean } from '../../support/index.ts';
import type { FieldOptions } from '../definition/propertyOptions.ts';
import type { ColumnOptions, FieldMetadata } from '../metadata/FieldMetadata.ts';

export const INTEGER_TYPES = ['smallint', 'integer', 'bigint'];

const GLOBAL_TYPES: Readonly<Record<string, string>> = {
  Date: 'datetime',
  Buffer: 'blob',
  Uint8Array: 'blob',
  Record: 'json',
  Partial: 'json',
  Readonly: 'json',
};

type Column = Omit<FieldMetadata, 'name' | 'declaredBy' | 'added' | 'extensions' | 'location' | 'column'>;

function inferType(declared: TypeInfo | undefined, options: FieldOptions): string | undefined {
  switch (declared?.kind) {
    case undefined:
    case 'unknown':
      return options.version ? 'integer' : 'string';
    case 'string':
      if (options.generator?.strategy === 'UUID') {
        return 'guid';
      }
      return options.precision || options.scale ? 'decimal' : 'string';
    case 'number':
      return options.precision || options.scale ? 'decimal' : 'integer';
    case 'boolean':
    case 'bigint':
      return declared.kind;
    case 'enum':
      return declared.values.every((value) => typeof value === 'number') ? 'integer' : 'string';
    case 'array':
    case 'object':
    case 'interface':
      return 'json';
    case 'global':
      return GLOBAL_TYPES[declared.name];
    default:
      return undefined;
  }
}

/** XML gives every default as text, and YAML guesses. */
function normalizeDefault(type: string, value: ColumnOptions['default']): ColumnOptions['default'] {
  const text = String(value);
  if (type === 'boolean' && /^(true|false|0|1)$/.test(text)) {
    return text === 'true' || text === '1';
  }
  const isNumber = ['smallint', 'integer', 'float'].includes(type) && text !== '' && Number.isFinite(Number(text));
  return isNumber ? Number(text) : value === undefined ? undefined : text;
}

function checkType(type: string, declared: TypeInfo | undefined, known: readonly string[]): string | undefined {
  if (!known.includes(type)) {
    const hint = ['array', 'object', 'json_array'].includes(type)
      ? ' Use "json".'
      : didYouMean(type, known) || ' Register a custom type under doctrine.dbal.types.';
    return `has the unknown type "${type}".${hint}`;
  }
  return type === 'decimal' && declared?.kind === 'number'
    ? 'is a decimal, which is a string so that it loses no digit. Declare it as string, or use the type "float".'
    : undefined;
}

/** A field's column with its defaults. `refuse` makes the error from the rest of a sentence about the field. */
export function buildColumn(
  options: FieldOptions,
  declared: TypeInfo | undefined,
  knownTypes: readonly string[],
  refuse: (problem: string) => Error,
): Column {
  const type = options.type ?? inferType(declared, options);
  if (type === undefined) {
    throw refuse(`is declared as ${declared!.text}, which tells no column type. Set "type", or map it as embedded.`);
  }
  const problem = checkType(type, declared, knownTypes);
  if (problem !== undefined) {
    throw refuse(problem);
  }
  const isText = type === 'string' || type === 'ascii_string';
  const isInteger = INTEGER_TYPES.includes(type);
  const firstVersion = options.version && isInteger ? 1 : undefined;
  const [precision, scale] = [options.precision || 10, options.scale ?? 0];
  if (type === 'decimal' && scale > precision) {
    throw refuse(`has ${scale} digits after the point, but only ${precision} in all. Raise "precision".`);
  }
  return {
    type,
    length: options.length ?? (isText ? 255 : undefined),
    ...(type === 'decimal'
      ? { precision, scale }
      : { precision: options.precision || undefined, scale: options.scale || undefined }),
    options: { ...options.options, default: normalizeDefault(type, options.options?.default ?? firstVersion) },
    id: options.id ?? false,
    nullable: !options.id && (options.nullable ?? false),
    unique: options.unique ?? false,
    insertable: options.insertable ?? true,
    updatable: options.updatable ?? true,
    generated: options.generated === 'NEVER' ? undefined : options.generated,
    columnDefinition: options.columnDefinition,
    enumValues:
      options.enumValues ?? (declared?.kind === 'enum' && (isText || isInteger) ? declared.values : undefined),
    bigintAs:
      type === 'bigint' && (declared?.kind === 'bigint' || declared?.kind === 'number') ? declared.kind : undefined,
  };
}
