import { z } from 'zod';
import { ConfigError, mapLocated, TaggedValue, validateConfig } from '../../config/index.ts';
import { didYouMean, isPlainObject, type SourceLocation } from '../../support/index.ts';
import type { Definition } from '../Definition.ts';
import { ParameterMap } from '../ParameterBag.ts';
import {
  AbstractValue,
  ClassValue,
  ClosureValue,
  ExistingService,
  ExpressionValue,
  IteratorValue,
  LocatorValue,
  ParameterText,
  Reference,
  TaggedServices,
} from '../values.ts';

type Place = SourceLocation | undefined;
type ParseDefinition = (config: unknown, location: Place) => Definition;

const TAGS = [
  'tagged_iterator',
  'tagged_locator',
  'service_locator',
  'service_closure',
  'service',
  'iterator',
  'class',
  'abstract',
];

const taggedSchema = z.union([
  z.string().min(1),
  z.object({
    tag: z.string().min(1),
    index_by: z.string().optional(),
    default_index_method: z.string().optional(),
    default_priority_method: z.string().optional(),
    exclude: z.union([z.string(), z.array(z.string())]).optional(),
  }),
]);

function parseText(text: string, location: Place): unknown {
  const literal = text.startsWith('@@') ? text.slice(1) : text;
  return literal.includes('%') ? new ParameterText(literal, location) : literal;
}

function parseCollection(value: unknown, parse: (entry: unknown, location: Place) => unknown): unknown {
  if (!Array.isArray(value) && !isPlainObject(value)) {
    return value;
  }
  const parsed = mapLocated(value, parse) as Record<string, unknown>;
  return Object.keys(parsed).some((key) => key.includes('%')) ? new ParameterMap(parsed) : parsed;
}

function parseTaggedServices(as: TaggedServices['as'], { tag, value }: TaggedValue, location: Place): TaggedServices {
  const options = validateConfig(taggedSchema, value, `!${tag}`, location);
  if (typeof options === 'string') {
    return new TaggedServices(as, options, {});
  }
  return new TaggedServices(as, options.tag, {
    indexBy: options.index_by,
    defaultIndexMethod: options.default_index_method,
    defaultPriorityMethod: options.default_priority_method,
    exclude: [options.exclude ?? []].flat(),
  });
}

function parseTagged(tagged: TaggedValue, location: Place, parseDefinition: ParseDefinition): unknown {
  const { tag, value } = tagged;
  const parsed = <Schema extends z.ZodType>(schema: Schema): unknown =>
    parseValue(validateConfig(schema, value, `!${tag}`, location), location, parseDefinition);
  const reference = z.string().regex(/^@(?!!)/, "expected a service, such as '@mailer'");
  switch (tag) {
    case 'tagged':
    case 'tagged_iterator':
      return parseTaggedServices('iterator', tagged, location);
    case 'tagged_locator':
      return parseTaggedServices('locator', tagged, location);
    case 'iterator':
      return new IteratorValue(parsed(z.union([z.array(z.unknown()), z.record(z.string(), z.unknown())])));
    case 'service_locator': {
      const entries = parsed(z.union([z.array(reference), z.record(z.string(), reference)])) as Record<
        string,
        Reference
      >;
      return new LocatorValue(
        Array.isArray(entries) ? Object.fromEntries(entries.map((entry) => [entry.id, entry])) : entries,
      );
    }
    case 'service_closure':
      return new ClosureValue(parsed(reference));
    case 'service':
      return parseDefinition(value, location);
    case 'class':
      return new ClassValue(validateConfig(z.string(), value, '!class', location));
    case 'abstract':
      return new AbstractValue(String(value));
    default:
      throw new ConfigError(
        'invalid_config',
        `Unknown tag "!${tag}".${didYouMean(tag, TAGS) || ` Known tags: ${TAGS.join(', ')}.`}`,
        { location },
      );
  }
}

/** Reads a value under `parameters`, where `@` names no service. */
export function parseParameterValue(value: unknown, location: Place): unknown {
  if (value instanceof TaggedValue) {
    throw new ConfigError(
      'invalid_config',
      `A parameter cannot have the tag "!${value.tag}". Use it in a service's arguments.`,
      { location },
    );
  }
  if (typeof value === 'string' && value.startsWith('@=')) {
    const message = `A parameter cannot be an expression. Use it in a service's arguments, or write "@@=" for text.`;
    throw new ConfigError('invalid_config', message, { location });
  }
  return typeof value === 'string' ? parseText(value, location) : parseCollection(value, parseParameterValue);
}

/** Reads an argument: `@service`, `@?optional`, `@!existing`, `@=expression`, `%parameter%`, tags, and collections of them. */
export function parseValue(value: unknown, location: Place, parseDefinition: ParseDefinition): unknown {
  if (value instanceof TaggedValue) {
    return parseTagged(value, location, parseDefinition);
  }
  if (typeof value !== 'string') {
    return parseCollection(value, (entry, place) => parseValue(entry, place ?? location, parseDefinition));
  }
  if (!value.startsWith('@') || value.startsWith('@@')) {
    return parseText(value, location);
  }
  if (value.startsWith('@=')) {
    return new ExpressionValue(value.slice(2), location);
  }
  if (value.startsWith('@!')) {
    return new ExistingService(value.slice(2));
  }
  return new Reference(value.replace(/^@\??/, ''), value.startsWith('@?'), location);
}
