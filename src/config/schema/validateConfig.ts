import type { z } from 'zod';
import { didYouMean, formatLocation, isPlainObject, type SourceLocation } from '../../support/index.ts';
import { ConfigError } from '../ConfigError.ts';
import { locationOf } from '../locations.ts';
import { TaggedValue } from '../TaggedValue.ts';
import { hasEnvPlaceholder, NOT_A_PLACEHOLDER, revealEnvPlaceholders } from './envPlaceholders.ts';
import { loadZod } from './loadZod.ts';
import { tighten } from './tighten.ts';

type Issue = z.core.$ZodIssue;

const TYPE_NAMES: Record<string, string> = {
  object: 'a map',
  record: 'a map',
  array: 'a list',
  tuple: 'a list',
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
};

function show(value: unknown): string {
  if (value instanceof TaggedValue) {
    return `the tag !${value.tag}`;
  }
  if (Array.isArray(value) || isPlainObject(value)) {
    return Array.isArray(value) ? 'a list' : 'a map';
  }
  return typeof value === 'string' ? `"${value}"` : String(value);
}

function expectationOf(issue: Issue): string | undefined {
  if (issue.code === 'invalid_union') {
    return issue.errors.length === 0 ? undefined : [...new Set(issue.errors.flat().map(expectationOf))].join(' or ');
  }
  if (issue.code === 'invalid_value') {
    return issue.values.map(show).join(' or ');
  }
  return issue.code === 'invalid_type' ? (TYPE_NAMES[issue.expected] ?? issue.expected) : undefined;
}

/** Replaces a union's issue by those of the one alternative that the value was evidently meant to be. */
function narrow(issue: Issue): Issue[] {
  if (issue.code !== 'invalid_union') {
    return [issue];
  }
  const alternatives = issue.errors.filter(([first]) => first?.message !== NOT_A_PLACEHOLDER);
  const meant = alternatives
    .map((issues) => issues.flatMap(narrow))
    .filter((issues) =>
      issues.some((inner) => alternatives.length === 1 || inner.path.length > 0 || expectationOf(inner) === undefined),
    )
    .sort((left, right) => left.length - right.length);
  return (
    meant[0]?.map((inner) => ({ ...inner, path: [...issue.path, ...inner.path] })) ?? [
      { ...issue, errors: alternatives } as Issue,
    ]
  );
}

function describe(issue: Issue): string {
  if (hasEnvPlaceholder(issue.input) && issue.code !== 'custom') {
    return `this value is needed when the cache is built, so it cannot be ${revealEnvPlaceholders(issue.input)}. Write the value itself.`;
  }
  const expectation = expectationOf(issue);
  // A message that the schema's author wrote is better than ours.
  if (expectation === undefined || !/^Invalid (input|option)/.test(issue.message)) {
    return issue.message.replace(/(?<![.?])$/, '.');
  }
  if (issue.input === undefined) {
    return `this key is required. Set it to ${expectation}.`;
  }
  const options = issue.code === 'invalid_value' ? issue.values.map(String) : [];
  const hint = typeof issue.input === 'string' ? didYouMean(issue.input, options) : '';
  return `expected ${expectation}, but got ${show(issue.input)}.${hint}`;
}

/**
 * Checks loaded config against a zod schema and returns it with its defaults. An unknown key is always an error.
 * Errors name `name` and the path below it, with the file and line; `fallback` is the place of a bare scalar.
 */
export function validateConfig<Schema extends z.ZodType>(
  schema: Schema,
  config: unknown,
  name: string,
  fallback?: SourceLocation,
): z.output<Schema> {
  const result = tighten(loadZod(), schema).safeParse(config, { reportInput: true });
  if (result.success) {
    return result.data as z.output<Schema>;
  }
  const problems = result.error.issues.flatMap(narrow).map((issue) => {
    const path = issue.code === 'unrecognized_keys' ? [...issue.path, ...issue.keys.slice(0, 1)] : issue.path;
    const key = [name, ...issue.path.map(String)].filter(Boolean).join('.');
    return { location: locationOf(config, ...path) ?? fallback, text: `${key && `${key}: `}${describe(issue)}` };
  });
  const lines = problems.map(({ location, text }) => (location ? `${formatLocation(location)}: ${text}` : text));
  throw new ConfigError('invalid_config', lines.join('\n'), { location: problems[0]?.location });
}
