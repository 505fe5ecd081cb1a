import { type Reference, service } from 'partita/dependency-injection';
import { authenticatorsOf } from './checkFirewalls.ts';
import type { ConfigPlace } from './ConfigPlace.ts';
import type { FirewallConfig } from './schema/firewall.ts';

interface HandlerKeys {
  success_handler?: string | undefined;
  failure_handler?: string | undefined;
}

interface CsrfKeys {
  enable_csrf: boolean;
  csrf_parameter: string;
  csrf_token_id: string;
}

function handlersOf(keys: HandlerKeys, place: ConfigPlace): Record<string, Reference | undefined> {
  return {
    successHandler: place.at('success_handler').service(keys.success_handler),
    failureHandler: place.at('failure_handler').service(keys.failure_handler),
  };
}

function csrfOf(keys: CsrfKeys): object | undefined {
  return keys.enable_csrf ? { parameter: keys.csrf_parameter, id: keys.csrf_token_id } : undefined;
}

function when<Section>(
  section: Section | false | undefined,
  convert: (section: Section) => object,
): object | undefined {
  return section ? convert(section) : undefined;
}

function authenticatorOptions(config: FirewallConfig, place: ConfigPlace): object {
  const rememberMeParameter = config.remember_me ? config.remember_me.remember_me_parameter : '_remember_me';
  return {
    customAuthenticators: Object.fromEntries(
      config.custom_authenticators.map((id, position) => [id, place.at('custom_authenticators', position).service(id)]),
    ),
    formLogin: when(config.form_login, (form) => ({
      loginPath: form.login_path,
      checkPath: form.check_path ?? form.login_path,
      failurePath: form.failure_path ?? form.login_path,
      usernameParameter: form.username_parameter,
      passwordParameter: form.password_parameter,
      rememberMeParameter,
      csrf: csrfOf(form),
      defaultTargetPath: form.default_target_path,
      alwaysUseDefaultTargetPath: form.always_use_default_target_path,
      targetPathParameter: form.target_path_parameter,
      ...handlersOf(form, place.at('form_login')),
    })),
    jsonLogin: when(config.json_login, (json) => ({
      checkPath: json.check_path,
      usernamePath: json.username_path,
      passwordPath: json.password_path,
      rememberMeParameter,
      ...handlersOf(json, place.at('json_login')),
    })),
    httpBasic: when(config.http_basic, (basic) => ({
      realm: basic.realm,
      ...handlersOf(basic, place.at('http_basic')),
    })),
    accessToken: when(config.access_token, (token) => ({
      handler: place.at('access_token', 'token_handler').service(token.token_handler),
      extractors: token.token_extractors,
      realm: token.realm,
      ...handlersOf(token, place.at('access_token')),
    })),
  };
}

/** A firewall's config in the shape that the class `Firewall` takes, but for its provider and its limiters. */
export function firewallOptions(name: string, config: FirewallConfig, place: ConfigPlace): object {
  const { entry_point: entryPoint } = config;
  return {
    name,
    context: config.context ?? name,
    stateless: config.stateless,
    userChecker: place.at('user_checker').service(config.user_checker),
    accessDeniedHandler: place.at('access_denied_handler').service(config.access_denied_handler),
    entryPoint: authenticatorsOf(config).includes(entryPoint ?? '')
      ? entryPoint
      : place.at('entry_point').service(entryPoint),
    ...authenticatorOptions(config, place),
    rememberMe: when(config.remember_me, (cookie) => ({
      name: cookie.name,
      secret: cookie.secret,
      lifetime: cookie.lifetime,
      always: cookie.always_remember_me,
      revoked: service('security.revoked_cookies'),
      cookie: {
        path: cookie.path,
        domain: cookie.domain,
        secure: cookie.secure === 'auto' ? undefined : cookie.secure,
        httpOnly: cookie.httponly,
        sameSite: cookie.samesite,
      },
    })),
    logout: when(config.logout, ({ delete_cookies: cookies, ...logout }) => ({
      path: logout.path,
      target: logout.target,
      invalidateSession: logout.invalidate_session,
      csrf: csrfOf(logout),
      deleteCookies: Array.isArray(cookies) ? Object.fromEntries(cookies.map((cookie) => [cookie, {}])) : cookies,
    })),
    switchUser: when(config.switch_user, ({ parameter, role, target_route: targetRoute }) => ({
      parameter,
      role,
      targetRoute,
    })),
  };
}
