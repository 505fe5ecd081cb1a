import { RedirectResponse, type Request, type Response } from '../../http-foundation/index.ts';
import type { MaybePromise } from '../../support/index.ts';
import { AccessDeniedError } from '../authorization/AccessDeniedError.ts';
import type { AccessAttribute } from '../authorization/VoterInterface.ts';
import type { Security } from '../Security.ts';
import { compileMatcher, type Matcher, type RequestPattern } from './compileMatcher.ts';

export interface AccessRule {
  readonly pattern: RequestPattern;
  /** Any one of them lets a request pass. With none, all pass. */
  readonly attributes: readonly AccessAttribute[];
  readonly channel?: 'http' | 'https' | undefined;
}

type Ports = Readonly<Partial<Record<'http' | 'https', number>>>;

/** `access_control`: the first rule that fits a request decides. */
export class AccessMap {
  private readonly rules: ReadonlyArray<AccessRule & { readonly matches: Matcher }>;

  constructor(
    rules: readonly AccessRule[],
    private readonly ports: Ports = {},
  ) {
    this.rules = rules.map((rule) => ({
      ...rule,
      // Nobody need be loaded to see that everybody may pass.
      attributes: rule.attributes.includes('PUBLIC_ACCESS') ? [] : rule.attributes,
      matches: compileMatcher(rule.pattern),
    }));
  }

  match(request: Request, path: string): AccessRule | undefined {
    for (const rule of this.rules) {
      if (rule.matches(request, path)) {
        return rule;
      }
    }
    return undefined;
  }

  /** The redirect to the scheme that the rule asks for, if the request has the other. */
  redirectFor(request: Request, { channel }: AccessRule): Response | undefined {
    if (channel === undefined || channel === request.scheme) {
      return undefined;
    }
    const port = this.ports[channel];
    const suffix = port === undefined || port === (channel === 'https' ? 443 : 80) ? '' : `:${port}`;
    const url = `${channel}://${request.host}${suffix}${request.requestUri}`;
    return new RedirectResponse(url, request.isMethodCacheable ? 301 : 308);
  }
}

export function enforce(rule: AccessRule | undefined, request: Request, security: Security): MaybePromise<void> {
  return rule === undefined || rule.attributes.length === 0
    ? undefined
    : requireAny(rule.attributes, request, security);
}

async function requireAny(attributes: readonly AccessAttribute[], subject: Request, security: Security): Promise<void> {
  for (const attribute of attributes) {
    if (await security.isGranted(attribute, subject)) {
      return;
    }
  }
  throw new AccessDeniedError(undefined, { attribute: attributes[0], subject });
}
