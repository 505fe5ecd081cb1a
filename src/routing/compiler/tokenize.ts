import { messageOf } from '../../support/index.ts';
import type { Placeholder, Token } from '../RouteTable.ts';
import { invalidRoute, type RouteDraft } from './RouteDraft.ts';
import { translateRequirement } from './translateRequirement.ts';

const SEPARATORS = '/,;.:-_~+*=@|';
const PLACEHOLDER = /\{(!?)(\w+)\}/g;

function checkText(route: RouteDraft, part: 'path' | 'host'): void {
  const text = route[part].replace(PLACEHOLDER, '_');
  if (/[{}]/.test(text)) {
    throw invalidRoute(
      route,
      `has a broken placeholder in the ${part} "${route[part]}". Write {name}, {name<requirement>} or {name?default}, with a name of ASCII letters, digits and "_".`,
    );
  }
  const colonName = part === 'path' ? /\/:([a-z_]\w*)(?=\/|$)/i.exec(text)?.[1] : undefined;
  if (colonName !== undefined) {
    throw invalidRoute(route, `has ":${colonName}" in its path. A placeholder is written {${colonName}}.`);
  }
  if (part === 'path' && /\?\w+=/.test(text)) {
    throw invalidRoute(route, 'has a query string in its path. Remove it; a condition can test request.query.');
  }
  if (part === 'host' && /\/|:\d+$/.test(text)) {
    throw invalidRoute(route, `has the host "${route.host}". Write the name alone, with no scheme, port or path.`);
  }
}

function patternOf(route: RouteDraft, name: string, stops: string): Pick<Placeholder, 'pattern' | 'allowsSlash'> {
  if (!Object.hasOwn(route.requirements, name)) {
    return { pattern: `[^${stops}]+`, allowsSlash: false };
  }
  const requirement = route.requirements[name]!;
  try {
    return translateRequirement(requirement, route.options.utf8 === true);
  } catch (error) {
    const reason = messageOf(error).split(': ').at(-1);
    throw invalidRoute(
      route,
      `requires "${name}" to match ${requirement}, which is not a valid JavaScript regular expression: ${reason}.`,
    );
  }
}

/** Splits a route's path or host into text and placeholders. */
export function tokenize(route: RouteDraft, part: 'path' | 'host'): Token[] {
  checkText(route, part);
  const source = route[part];
  const boundary = part === 'path' ? '/' : '.';
  const tokens: Token[] = [];
  // From the end, since a placeholder is optional only if all that follows it is.
  let end = source.length;
  let optional = part === 'path';
  for (const match of [...source.matchAll(PLACEHOLDER)].reverse()) {
    const [written, important, name = ''] = match;
    const after = match.index + written.length;
    if (after < end) {
      tokens.unshift(source.slice(after, end));
    }
    optional &&= after === end && !important && Object.hasOwn(route.defaults, name);
    const separator = asSeparator(source[match.index - 1]);
    const next = asSeparator(source.slice(after).replace(PLACEHOLDER, '')[0]);
    const stops = next === boundary ? boundary : boundary + next;
    tokens.unshift({ name, separator, optional, ...patternOf(route, name, stops) });
    end = match.index - separator.length;
  }
  return end > 0 ? [source.slice(0, end), ...tokens] : tokens;
}

function asSeparator(character: string | undefined): string {
  return character !== undefined && SEPARATORS.includes(character) ? character : '';
}
