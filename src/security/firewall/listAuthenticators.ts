import type { AuthenticatorInterface } from '../authentication/AuthenticatorInterface.ts';
import { AccessTokenAuthenticator } from '../authenticators/AccessTokenAuthenticator.ts';
import { FormLoginAuthenticator } from '../authenticators/FormLoginAuthenticator.ts';
import { HttpBasicAuthenticator } from '../authenticators/HttpBasicAuthenticator.ts';
import { JsonLoginAuthenticator } from '../authenticators/JsonLoginAuthenticator.ts';
import type { FirewallOptions, Handlers } from './FirewallOptions.ts';
import type { Places } from './Places.ts';

export interface NamedAuthenticator {
  readonly name: string;
  readonly authenticator: AuthenticatorInterface;
  readonly handlers: Handlers;
  /** The `WWW-Authenticate` header that asks for its credentials, and the one that refuses them. */
  readonly challenges?: { readonly missing: string; readonly wrong: string };
}

/** The authenticators of a firewall, in the order in which they are asked. */
export function listAuthenticators(options: FirewallOptions, places: Places): NamedAuthenticator[] {
  const { customAuthenticators = {}, formLogin, jsonLogin, accessToken, httpBasic } = options;
  const list: NamedAuthenticator[] = [];
  if (formLogin) {
    const authenticator = new FormLoginAuthenticator(options.name, formLogin, places);
    list.push({ name: 'form_login', authenticator, handlers: formLogin });
  }
  if (jsonLogin) {
    list.push({
      name: 'json_login',
      authenticator: new JsonLoginAuthenticator(jsonLogin, places),
      handlers: jsonLogin,
    });
  }
  if (accessToken) {
    const authenticator = new AccessTokenAuthenticator(accessToken);
    const challenges = { missing: authenticator.challenge, wrong: `${authenticator.challenge}, error="invalid_token"` };
    list.push({ name: 'access_token', authenticator, handlers: accessToken, challenges });
  }
  if (httpBasic) {
    const authenticator = new HttpBasicAuthenticator(httpBasic.realm);
    const challenges = { missing: authenticator.challenge, wrong: authenticator.challenge };
    list.push({ name: 'http_basic', authenticator, handlers: httpBasic, challenges });
  }
  const custom = Object.entries(customAuthenticators).map(([name, authenticator]) => ({
    name,
    authenticator,
    handlers: {},
  }));
  return [...custom, ...list];
}
