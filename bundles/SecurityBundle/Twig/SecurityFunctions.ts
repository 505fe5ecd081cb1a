import type { AccessAttribute, Security, UserInterface } from 'partita/security';
import { AsTwigFunction } from 'partita/twig-bundle';

/** A name that a template has captured arrives as an object. */
function toAttribute(given: AccessAttribute): AccessAttribute {
  return Array.isArray(given) || Object.hasOwn(Object(given), 'expression') ? given : String(given);
}

export class SecurityFunctions {
  constructor(private readonly security: Security) {}

  @AsTwigFunction('is_granted')
  isGranted(attribute: AccessAttribute, subject?: unknown): Promise<boolean> {
    return this.security.isGranted(toAttribute(attribute), subject);
  }

  @AsTwigFunction('is_granted_for_user')
  isGrantedForUser(user: UserInterface, attribute: AccessAttribute, subject?: unknown): Promise<boolean> {
    return this.security.isGrantedForUser(user, toAttribute(attribute), subject);
  }

  @AsTwigFunction('logout_path')
  logoutPath(firewall?: string): Promise<string> {
    return this.security.getLogoutPath(firewall ?? undefined);
  }

  @AsTwigFunction('impersonation_path')
  impersonationPath(identifier: string, target?: string): Promise<string> {
    return this.security.getImpersonationPath(String(identifier), target ?? undefined);
  }

  @AsTwigFunction('impersonation_exit_path')
  impersonationExitPath(target?: string): Promise<string> {
    return this.security.getImpersonationPath(null, target ?? undefined);
  }
}
