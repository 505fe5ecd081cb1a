import { revealEnvPlaceholders } from 'partita/config';
import type { SecurityDescription } from '../Command/DebugFirewallCommand.ts';
import { authenticatorsOf, providerOf } from './checkFirewalls.ts';
import type { SecurityConfig } from './schema/security.ts';

/** What `debug:firewall` shows. Environment variables appear as they are written, and users not at all. */
export function describeFirewalls(config: SecurityConfig): SecurityDescription {
  const firewalls = Object.entries(config.firewalls).map(([name, firewall]) => {
    const { pattern, host, methods, security, lazy: _lazy, custom_authenticators: _custom, ...rest } = firewall;
    const users = { ...rest, provider: providerOf(firewall, config), authenticators: authenticatorsOf(firewall) };
    return { name, pattern, host, methods, security, ...(security && users) };
  });
  return JSON.parse(
    revealEnvPlaceholders(JSON.stringify({ firewalls, rules: config.access_control })),
  ) as SecurityDescription;
}
