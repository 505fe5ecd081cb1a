import { hasEnvPlaceholder } from '../../config/index.ts';
import { didYouMean, isPlainObject } from '../../support/index.ts';
import type { CompiledRoute, Token } from '../RouteTable.ts';
import { compileCondition, type ParameterResolver } from './compileCondition.ts';
import { invalidRoute, type RouteDraft } from './RouteDraft.ts';
import { tokenize } from './tokenize.ts';
import { stripAnchors } from './translateRequirement.ts';

function isData(value: unknown, depth = 0): boolean {
  if (Array.isArray(value) || isPlainObject(value)) {
    return depth < 32 && Object.values(value).every((item) => isData(item, depth + 1));
  }
  return value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
}

function checkValues(route: RouteDraft): void {
  for (const [key, value] of [...Object.entries(route.defaults), ...Object.entries(route.options)]) {
    if (!isData(value)) {
      throw invalidRoute(
        route,
        `gives "${key}" a value that cannot be cached. Use text, a number, true, false, null, or lists and maps of them.`,
      );
    }
  }
  if ([route.path, route.condition, ...Object.values(route.requirements)].some(hasEnvPlaceholder)) {
    throw invalidRoute(
      route,
      'uses %env()% in its path, a requirement or its condition, which are compiled ahead of time. Only the host and the defaults can have it; a condition can call env("NAME").',
    );
  }
}

function requirementsOf(route: RouteDraft): Record<string, string> {
  return Object.fromEntries(
    Object.entries(route.requirements).map(([name, written]) => {
      const requirement = stripAnchors(written);
      if (requirement === '') {
        throw invalidRoute(route, `has an empty requirement for "${name}". Write a regular expression, or remove it.`);
      }
      if (/^[dw](?:[+*]|\{[\d,]+\})$/.test(requirement)) {
        throw invalidRoute(
          route,
          `requires "${name}" to match ${requirement}, which seems to have lost a backslash. In a TypeScript string, write \\\\${requirement}; for the letter itself, [${requirement[0]}].`,
        );
      }
      return [name, requirement];
    }),
  );
}

function variablesOf(route: RouteDraft, tokens: readonly Token[]): string[] {
  const names = tokens.flatMap((token) => (typeof token === 'string' ? [] : token.name));
  for (const [index, name] of names.entries()) {
    if (names.indexOf(name) !== index) {
      throw invalidRoute(route, `has the placeholder {${name}} twice. Rename one.`);
    }
    if (/^\d/.test(name)) {
      throw invalidRoute(route, `has the placeholder {${name}}. Start its name with a letter or "_".`);
    }
    if (['_fragment', '_controller', '_route', '__proto__'].includes(name)) {
      throw invalidRoute(route, `has the placeholder {${name}}, a name that a URL must not set. Rename it.`);
    }
  }
  return names;
}

/** Refuses a requirement that is evidently meant for a placeholder of a slightly different name. */
function checkRequirementNames(route: RouteDraft, variables: readonly string[]): void {
  const unconstrained = variables.filter((name) => !Object.hasOwn(route.requirements, name));
  for (const name of route.ownRequirements.filter((key) => !variables.includes(key) && /^[^_]../.test(key))) {
    const hint = didYouMean(name, unconstrained);
    if (hint !== '') {
      throw invalidRoute(route, `has a requirement for "${name}", but no such placeholder.${hint}`);
    }
  }
}

/** Checks a finished route and turns it into what the matcher and the generator run on. */
export function compileRoute(draft: RouteDraft, resolve: ParameterResolver | undefined): CompiledRoute {
  const { locale } = draft;
  const localize = (text: string): string => (locale === undefined ? text : text.replace(/\{!?_locale\}/g, locale));
  checkValues(draft);
  const route = {
    ...draft,
    path: localize(draft.path),
    host: localize(draft.host),
    defaults: locale === undefined ? draft.defaults : { ...draft.defaults, _locale: locale },
    requirements: requirementsOf(draft),
  };
  const hostTokens = tokenize(route, 'host');
  const pathTokens = tokenize(route, 'path');
  const variables = variablesOf(route, [...hostTokens, ...pathTokens]);
  checkRequirementNames(route, variables);
  const { path, host, methods, schemes, defaults, requirements, options, location } = route;
  return {
    ...(locale === undefined ? { name: route.name } : { name: `${route.name}.${locale}`, canonicalName: route.name }),
    path,
    host,
    methods,
    schemes,
    defaults,
    requirements,
    options,
    ...compileCondition(route, resolve),
    ...(location && { location }),
    variables,
    pathTokens,
    hostTokens,
  };
}
