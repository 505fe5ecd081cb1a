import type { z } from 'zod';
import { didYouMean } from '../../support/index.ts';

type Definition = z.core.$ZodTypes['_zod']['def'];

const tightened = new WeakMap<z.ZodType, z.ZodType>();

function definitionOf(schema: z.core.$ZodType): Definition {
  return schema._zod.def as Definition;
}

function isSection(schema: z.core.$ZodType): boolean {
  const definition = definitionOf(schema);
  if (definition.type === 'pipe') {
    return isSection(definitionOf(definition.in).type === 'transform' ? definition.out : definition.in);
  }
  return definition.type === 'object';
}

function unknownKeyMessage(keys: readonly string[], known: readonly string[]): string {
  const [key = ''] = keys;
  const list = known.length === 0 ? ' No keys are accepted here.' : ` Known keys: ${known.join(', ')}.`;
  return `unknown key "${key}".${didYouMean(key, known) || list}`;
}

/** A section written as `key: ~` is an empty one, and so is a required section that is left out. */
function tightenEntry(zod: typeof z, schema: z.core.$ZodType): z.ZodType {
  const definition = definitionOf(schema);
  const tight = tighten(zod, schema);
  const isWrapped = ['optional', 'default', 'prefault'].includes(definition.type);
  const inner = isWrapped && 'innerType' in definition ? definition.innerType : schema;
  const isMap = isSection(inner) || definitionOf(inner).type === 'record';
  if (!isMap) {
    return tight;
  }
  const lenient = zod.preprocess((value) => (value === null ? {} : value), tight);
  if (definition.type === 'optional') {
    return lenient.optional();
  }
  if (isWrapped && 'defaultValue' in definition) {
    return lenient.prefault(() => definition.defaultValue);
  }
  return isSection(schema) ? lenient.prefault({}) : lenient;
}

function changesFor(zod: typeof z, definition: Definition): object | undefined {
  const child = (schema: z.core.$ZodType): z.ZodType => tighten(zod, schema);
  switch (definition.type) {
    case 'object': {
      const known = Object.keys(definition.shape);
      const shape = {};
      for (const key of known) {
        // A getter, so that a schema may contain itself.
        let entry: z.ZodType | undefined;
        Object.defineProperty(shape, key, {
          enumerable: true,
          get: () => (entry ??= tightenEntry(zod, definition.shape[key]!)),
        });
      }
      const error: z.core.$ZodErrorMap = (issue) =>
        issue.code === 'unrecognized_keys' ? unknownKeyMessage(issue.keys, known) : definition.error?.(issue as never);
      return { shape, catchall: child(definition.catchall ?? zod.never()), error };
    }
    case 'record':
      return { valueType: tightenEntry(zod, definition.valueType) };
    case 'array':
      return { element: child(definition.element) };
    case 'tuple':
      return { items: definition.items.map(child) };
    case 'union':
      return { options: definition.options.map(child) };
    case 'pipe':
      return { in: child(definition.in), out: child(definition.out) };
    case 'lazy':
      return { getter: () => child(definition.getter()), _cachedInner: undefined };
    default:
      return 'innerType' in definition ? { innerType: child(definition.innerType) } : undefined;
  }
}

/** A copy of the schema in which no object drops unknown keys, and sections get their defaults unasked. */
export function tighten(zod: typeof z, loose: z.core.$ZodType): z.ZodType {
  const schema = loose as z.ZodType;
  let tight = tightened.get(schema);
  if (tight === undefined) {
    const changes = changesFor(zod, definitionOf(schema));
    tight = changes === undefined ? schema : schema.clone(zod.core.util.mergeDefs(schema.def, changes));
    tightened.set(schema, tight);
  }
  return tight;
}
