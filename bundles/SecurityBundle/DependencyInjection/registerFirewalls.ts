import {
  type ContainerBuilder,
  param,
  type Reference,
  service,
  serviceClosure,
  serviceLocator,
  taggedIterator,
} from 'partita/dependency-injection';
import { RateLimiter } from 'partita/rate-limiter';
import { Firewall, FirewallListener, FirewallMap, RevokedCookies } from 'partita/security';
import { checkFirewalls, endpointsOf, providerOf } from './checkFirewalls.ts';
import type { ConfigPlace } from './ConfigPlace.ts';
import { firewallOptions } from './firewallOptions.ts';
import { providerService } from './registerProviders.ts';
import type { FirewallConfig } from './schema/firewall.ts';
import type { SecurityConfig } from './schema/security.ts';

function registerThrottling(container: ContainerBuilder, name: string, config: FirewallConfig): object | undefined {
  if (config.login_throttling === false) {
    return undefined;
  }
  const { max_attempts: perName, max_attempts_per_ip: perClient = perName * 5, interval } = config.login_throttling;
  const limiter = (kind: string, limit: number): Reference => {
    const id = `security.login_throttling.${name}.${kind}`;
    const definition = container.register(id, RateLimiter);
    definition.setArguments([{ name: id, limit, interval }, service('rate_limiter.store')]).autowirable = false;
    return service(id);
  };
  return { byName: limiter('name', perName), byClient: limiter('client', perClient) };
}

function registerRevokedCookies(container: ContainerBuilder, lifetimes: readonly unknown[]): void {
  if (lifetimes.length > 0) {
    const ownsStore = container.has('session.lasting_store');
    container
      .register('security.revoked_cookies', RevokedCookies)
      .setArguments([service(ownsStore ? 'session.lasting_store' : 'session.store'), lifetimes, ownsStore]);
  }
}

/** What a firewall needs of FrameworkBundle, which the application may have turned off. */
function checkNeeds(container: ContainerBuilder, config: FirewallConfig, place: ConfigPlace): void {
  if (!config.stateless && !container.has('session.manager')) {
    throw place.error(
      'this firewall keeps logins in the session. Turn on framework.session, or set "stateless: true".',
    );
  }
  for (const key of ['form_login', 'logout'] as const) {
    if (config[key] && config[key].enable_csrf && !container.has('csrf.token_manager')) {
      throw place
        .at(key)
        .error('this checks a CSRF token. Turn on framework.csrf_protection, or set "enable_csrf: false".');
    }
  }
}

export function registerFirewalls(container: ContainerBuilder, config: SecurityConfig, root: ConfigPlace): void {
  checkFirewalls(config, root);
  const firewalls = Object.entries(config.firewalls);
  const secured = firewalls.filter(([, { security }]) => security);
  const lazily = (id: string): unknown => (container.has(id) ? serviceClosure(id) : undefined);
  registerRevokedCookies(
    container,
    secured.flatMap(([, { remember_me: cookie }]) => (cookie ? [cookie.lifetime] : [])),
  );
  for (const [name, firewall] of secured) {
    checkNeeds(container, firewall, root.at(name));
    const provider = providerOf(firewall, config);
    container
      .register(`security.firewall.${name}`, Firewall)
      .setArguments([
        {
          ...firewallOptions(name, firewall, root.at(name)),
          provider: provider && providerService(provider),
          throttling: registerThrottling(container, name, firewall),
        },
        {
          secret: param('kernel.secret'),
          events: service('event_dispatcher'),
          router: service('router'),
          hasher: service('security.password_hasher'),
          decisions: service('security.access.decision_manager'),
          userCheckers: taggedIterator('security.user_checker'),
          logger: service('logger'),
          csrf: lazily('csrf.token_manager'),
          translator: lazily('translator'),
        },
        service('security.firewall_map'),
      ])
      .addTag('logger', { channel: 'security' });
  }
  container.register('security.firewall_map', FirewallMap).setArguments([
    firewalls.map(([name, firewall]) => ({
      name,
      pattern: { path: firewall.pattern, host: firewall.host, methods: firewall.methods },
      isSecured: firewall.security,
      endpoints: endpointsOf(firewall).map(([, place]) => place),
    })),
    serviceLocator(Object.fromEntries(secured.map(([name]) => [name, service(`security.firewall.${name}`)]))),
  ]);
  container.register('security.firewall_listener', FirewallListener);
}
