import { type ContainerBuilder, Extension, service } from 'partita/dependency-injection';
import { AuthenticationUtils, CurrentUserResolver, Security } from 'partita/security';
import { DebugFirewallCommand } from '../Command/DebugFirewallCommand.ts';
import { SecurityFunctions } from '../Twig/SecurityFunctions.ts';
import { ConfigPlace } from './ConfigPlace.ts';
import { describeFirewalls } from './describeFirewalls.ts';
import { registerAuthorization } from './registerAuthorization.ts';
import { registerFirewalls } from './registerFirewalls.ts';
import { registerHashers } from './registerHashers.ts';
import { registerNameCheck } from './registerNameCheck.ts';
import { registerProviders } from './registerProviders.ts';
import { security, type SecurityConfig } from './schema/security.ts';

export class SecurityExtension extends Extension<SecurityConfig> {
  override schema = security;

  override async load(config: SecurityConfig, container: ContainerBuilder): Promise<void> {
    const root = ConfigPlace.of(container);
    registerHashers(container, config.password_hashers, root.at('password_hashers'));
    registerProviders(container, config.providers, root.at('providers'));
    registerFirewalls(container, config, root.at('firewalls'));
    await registerAuthorization(container, config, root);
    registerNameCheck(container, config, root);

    container.register('security', Security).setPublic();
    container.setAlias(Security, 'security', { public: true });
    container.register('security.authentication_utils', AuthenticationUtils);
    container
      .register('security.argument_resolver', CurrentUserResolver)
      .setArguments([service('security'), container.idOf('partita/security#UserInterface')]);
    container.register('console.command.debug_firewall', DebugFirewallCommand).addArgument(describeFirewalls(config));
    if (container.extensions.has('twig')) {
      container.register('twig.extension.security', SecurityFunctions);
    }
  }
}
