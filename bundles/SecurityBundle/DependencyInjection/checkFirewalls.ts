import { hasEnvPlaceholder } from 'partita/config';
import type { ConfigPlace } from './ConfigPlace.ts';
import type { FirewallConfig } from './schema/firewall.ts';
import type { SecurityConfig } from './schema/security.ts';

const BUILT_IN = ['form_login', 'json_login', 'access_token', 'http_basic'] as const;
const WITH_USERS = [
  ...BUILT_IN,
  'remember_me',
  'logout',
  'switch_user',
  'provider',
  'user_checker',
  'entry_point',
] as const;

/** The names of a firewall's authenticators, in the order in which they are asked. */
export function authenticatorsOf(firewall: FirewallConfig): string[] {
  return [...firewall.custom_authenticators, ...BUILT_IN.filter((key) => firewall[key])];
}

export function providerOf(firewall: FirewallConfig, { providers }: SecurityConfig): string | undefined {
  const names = Object.keys(providers);
  return firewall.provider ?? (names.length === 1 ? names[0] : undefined);
}

/** The places where a firewall logs in and out, by their sections. */
export function endpointsOf({ form_login: form, json_login: json, logout }: FirewallConfig): Array<[string, string]> {
  const places = {
    form_login: form && (form.check_path ?? form.login_path),
    json_login: json && json.check_path,
    logout: logout && logout.path,
  };
  return Object.entries(places).flatMap(([key, place]) => (place ? [[key, place] as [string, string]] : []));
}

function checkProvider(firewall: FirewallConfig, config: SecurityConfig, place: ConfigPlace): void {
  const names = Object.keys(config.providers);
  const provider = providerOf(firewall, config);
  const loadsByName = firewall.form_login || firewall.json_login || firewall.http_basic || firewall.switch_user;
  if (provider !== undefined) {
    place.at('provider').assertAmong('provider', provider, names);
  } else if (loadsByName || firewall.remember_me) {
    const fix =
      names.length === 0 ? 'Add one under security.providers' : `Set "provider" to one of ${names.join(', ')}`;
    throw place.error(`this firewall needs a user provider. ${fix}.`);
  }
}

/** A login or logout path outside its firewall would never be looked at. */
function checkEndpoints(name: string, config: SecurityConfig, place: ConfigPlace): void {
  for (const [key, path] of endpointsOf(config.firewalls[name]!)) {
    if (!path.startsWith('/') || hasEnvPlaceholder(path + config.firewalls[name]!.pattern)) {
      continue;
    }
    const [owner] =
      Object.entries(config.firewalls)
        .filter(([other, { host, methods }]) => other === name || (host ?? methods) === undefined)
        .find(([, { pattern = '' }]) => !hasEnvPlaceholder(pattern) && new RegExp(pattern).test(path)) ?? [];
    if (owner !== name) {
      const problem =
        owner === undefined ? "does not fit this firewall's pattern" : `belongs to the firewall "${owner}"`;
      throw place.at(key).error(`${path} ${problem}, so it would have no effect. Change the path or the pattern.`);
    }
  }
}

/** Refuses what would silently not work. */
export function checkFirewalls(config: SecurityConfig, root: ConfigPlace): void {
  const providersByContext = new Map<string, string | undefined>();
  let catchAll: string | undefined;
  for (const [name, firewall] of Object.entries(config.firewalls)) {
    const place = root.at(name);
    if (catchAll !== undefined) {
      throw place.error(`"${catchAll}" comes first and takes every request. Move this firewall before it.`);
    }
    if (/^\^?\/?$/.test(firewall.pattern ?? '') && firewall.host === undefined && !firewall.methods?.length) {
      catchAll = name;
    }
    if (!firewall.security) {
      const stray =
        firewall.custom_authenticators.length > 0 ? 'custom_authenticators' : WITH_USERS.find((key) => firewall[key]);
      if (stray !== undefined) {
        throw place.at(stray).error('this has no effect with "security: false". Remove one of the two.');
      }
      continue;
    }
    const needsSession = (['form_login', 'remember_me', 'context'] as const).find((key) => firewall[key]);
    if (firewall.stateless && needsSession !== undefined) {
      throw place.at(needsSession).error('this needs the session. Remove it, or "stateless".');
    }
    checkProvider(firewall, config, place);
    checkEndpoints(name, config, place);
    const context = firewall.context ?? name;
    const provider = providerOf(firewall, config);
    if (providersByContext.has(context) && providersByContext.get(context) !== provider) {
      throw place
        .at('context')
        .error('firewalls that share a context must have the same provider. Use a chain for both.');
    }
    providersByContext.set(context, provider);
    if (BUILT_IN.some((key) => key === firewall.entry_point)) {
      place.at('entry_point').assertAmong('authenticator', firewall.entry_point!, authenticatorsOf(firewall));
    }
  }
}
