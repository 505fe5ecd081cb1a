import type { z } from 'zod';

/** What may be written at one place of the config. */
export interface ConfigNode {
  description?: string | undefined;
  /** Each accepted form in words, or as the literal value. */
  accepts: string[];
  default?: unknown;
  /** Whether it may be left out although it has no default. */
  optional?: boolean;
  /** The fixed keys of a section. */
  keys?: Record<string, ConfigNode> | undefined;
  /** What stands under each key that the user names. */
  entries?: ConfigNode | undefined;
  /** What stands in a list. */
  items?: ConfigNode | undefined;
}

type Schema = z.core.$ZodType;
type Definition = z.core.$ZodTypes['_zod']['def'];

/** Ends the walk through a schema that makes new copies of itself. */
const MAX_NESTING = 60;

const WORDS: Record<string, string> = {
  string: 'text',
  number: 'a number',
  bigint: 'a whole number',
  boolean: 'true or false',
  null: 'null',
  date: 'a date',
  tuple: 'a list',
};

function join(options: readonly ConfigNode[]): ConfigNode {
  return {
    description: options.find(({ description }) => description)?.description,
    accepts: [...new Set(options.flatMap(({ accepts }) => accepts))].sort(
      (left, right) => Number(left.startsWith('%env')) - Number(right.startsWith('%env')),
    ),
    keys: options.some(({ keys }) => keys)
      ? Object.assign({}, ...options.map(({ keys }) => keys).reverse(), options.find(({ keys }) => keys)!.keys)
      : undefined,
    entries: options.find(({ entries }) => entries)?.entries,
    items: options.find(({ items }) => items)?.items,
  };
}

function describeStructure(schema: Schema, child: (schema: Schema) => ConfigNode): ConfigNode {
  const definition = schema._zod.def as Definition;
  switch (definition.type) {
    case 'object': {
      const keys = Object.fromEntries(Object.entries(definition.shape).map(([key, entry]) => [key, child(entry)]));
      const isOpen = definition.catchall !== undefined && definition.catchall._zod.def.type !== 'never';
      return { accepts: ['a map'], keys, entries: isOpen ? child(definition.catchall!) : undefined };
    }
    case 'record':
      return { accepts: ['a map'], entries: child(definition.valueType) };
    case 'array':
      return { accepts: ['a list'], items: child(definition.element) };
    case 'union':
      return join(definition.options.map(child));
    case 'intersection':
      return join([child(definition.left), child(definition.right)]);
    case 'default':
    case 'prefault':
      return { ...child(definition.innerType), default: definition.defaultValue };
    case 'optional':
      return { ...child(definition.innerType), optional: true };
    case 'nullable': {
      const inner = child(definition.innerType);
      return { ...inner, accepts: [...inner.accepts, 'null'] };
    }
    case 'pipe':
      return child(definition.in._zod.def.type === 'transform' ? definition.out : definition.in);
    case 'lazy':
      return child(definition.getter());
    case 'enum':
    case 'literal':
      return { accepts: [...(schema._zod.values ?? [])].map(String) };
    case 'template_literal':
      return { accepts: [schema._zod.pattern?.source.includes('\uFDD0') ? '%env()%' : 'text'] };
    case 'number':
      return { accepts: [(schema as z.ZodNumber).isInt ? 'a whole number' : 'a number'] };
    default:
      return 'innerType' in definition
        ? child(definition.innerType)
        : { accepts: [WORDS[definition.type] ?? 'any value'] };
  }
}

/** Reads keys, defaults and `.describe()` texts from a zod schema. */
export function describeSchema(schema: Schema, ancestors: readonly Schema[] = []): ConfigNode {
  if (ancestors.includes(schema) || ancestors.length > MAX_NESTING) {
    return { accepts: ['the same as above'] };
  }
  const node = describeStructure(schema, (inner) => describeSchema(inner, [...ancestors, schema]));
  return { ...node, description: (schema as z.ZodType).description ?? node.description };
}
