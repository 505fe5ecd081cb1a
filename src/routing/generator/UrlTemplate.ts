import { isDeepStrictEqual } from 'node:util';
import { getOwn } from '../../support/index.ts';
import { stripLookarounds } from '../compiler/translateRequirement.ts';
import type { CompiledRoute, Placeholder } from '../RouteTable.ts';
import type { UrlParameters } from '../RouteTypes.ts';
import { RoutingError } from '../RoutingError.ts';
import { encodePath, encodeQueryPart, queryPairs, textOf } from './encoding.ts';

const SPELLABLE = 'text, a number, a boolean, a date or an object with its own toString()';

function isSame(value: unknown, other: unknown): boolean {
  const text = textOf(value);
  return text === undefined ? isDeepStrictEqual(value, other) : text === textOf(other);
}

/** Fills in the parts of one route's URLs. */
export class UrlTemplate {
  private readonly checks = new Map<Placeholder, RegExp>();

  constructor(readonly route: CompiledRoute) {}

  /** The value of each placeholder: the given one, or the current locale, or the default. */
  values(parameters: UrlParameters, locale: string | undefined): UrlParameters {
    const { variables, defaults, host, path } = this.route;
    const values: Record<string, unknown> = {};
    const missing: string[] = [];
    for (const name of variables) {
      const given = getOwn(parameters, name);
      values[name] =
        given === undefined ? ((name === '_locale' ? locale : undefined) ?? getOwn(defaults, name)) : given;
      if (values[name] === undefined) {
        missing.push(`"${name}"`);
      }
    }
    if (missing.length > 0) {
      const message = `The route "${this.route.name}" (${host}${path}) needs a value for ${missing.join(' and ')}.`;
      throw new RoutingError('missing_parameter', message);
    }
    return values;
  }

  /** The encoded path, without the optional values at its end that equal their defaults. */
  path(values: UrlParameters): string {
    const { pathTokens, defaults } = this.route;
    let path = '';
    let isAtEnd = true;
    for (let index = pathTokens.length - 1; index >= 0; index--) {
      const token = pathTokens[index]!;
      if (typeof token === 'string') {
        path = token + path;
        continue;
      }
      const value = values[token.name];
      isAtEnd &&= token.optional && (value === null || isSame(value, defaults[token.name]));
      if (!isAtEnd) {
        path = token.separator + this.spell(token, value) + path;
      }
    }
    return path === '' ? '/' : encodePath(path);
  }

  /** The host, or undefined when the route takes any. */
  host(values: UrlParameters): string | undefined {
    const parts = this.route.hostTokens.map((token) => {
      if (typeof token === 'string') {
        return token;
      }
      const text = this.spell(token, values[token.name]);
      if (/[^\p{L}\p{M}\p{N}_.-]/u.test(text)) {
        this.refuse(token.name, `is ${JSON.stringify(text)}, which cannot be a part of a host name`);
      }
      return token.separator + text;
    });
    return parts.length === 0 ? undefined : parts.join('');
  }

  /** The query string and the fragment, made of the parameters that fill no placeholder and are no default. */
  suffix(parameters: UrlParameters): string {
    const { variables, defaults, canonicalName } = this.route;
    const refuse = (name: string): never => this.refuse(name, `must be ${SPELLABLE}, or lists and maps of them`);
    let query = '';
    for (const name of Object.keys(parameters)) {
      const isUsed =
        variables.includes(name) ||
        name === '_fragment' ||
        (name === '_locale' && canonicalName !== undefined) ||
        (Object.hasOwn(defaults, name) && isSame(parameters[name], defaults[name]));
      for (const pair of isUsed ? [] : queryPairs(name, parameters[name], refuse)) {
        query += (query === '' ? '?' : '&') + pair;
      }
    }
    const fragment =
      textOf(parameters._fragment ?? defaults._fragment ?? '') ?? this.refuse('_fragment', `must be ${SPELLABLE}`);
    return fragment === '' ? query : `${query}#${encodeQueryPart(fragment)}`;
  }

  private spell(token: Placeholder, value: unknown): string {
    const text = textOf(value) ?? this.refuse(token.name, `must be ${SPELLABLE}`);
    let check = this.checks.get(token);
    if (check === undefined) {
      check = new RegExp(`^(?:${stripLookarounds(token.pattern)})$`, 'isu');
      this.checks.set(token, check);
    }
    if (!check.test(text)) {
      const requirement = getOwn(this.route.requirements, token.name) as string | undefined;
      const advice = requirement === undefined && text !== '' ? `. To allow it, write {${token.name}<.+>}` : '';
      const given = JSON.stringify(value === null ? null : text);
      this.refuse(token.name, `must match ${requirement ?? token.pattern}, and ${given} does not${advice}`);
    }
    return text;
  }

  private refuse(name: string, problem: string): never {
    throw new RoutingError(
      'invalid_parameter',
      `The parameter "${name}" of the route "${this.route.name}" ${problem}.`,
    );
  }
}
