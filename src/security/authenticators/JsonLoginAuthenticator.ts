import { JsonResponse, type Request, type Response } from '../../http-foundation/index.ts';
import type { AuthenticatorInterface, Passport } from '../authentication/AuthenticatorInterface.ts';
import type { Places } from '../firewall/Places.ts';
import type { Token } from '../Token.ts';
import { isOn, requiredText, valueAt } from './credentials.ts';

export interface JsonLoginOptions {
  readonly checkPath: string;
  readonly usernamePath: string;
  readonly passwordPath: string;
  readonly rememberMeParameter: string;
}

/** `json_login`. It needs no CSRF token, since a page of another site cannot send this content type unasked. */
export class JsonLoginAuthenticator implements AuthenticatorInterface {
  constructor(
    private readonly options: JsonLoginOptions,
    private readonly places: Places,
  ) {}

  supports(request: Request): boolean {
    return (
      request.method === 'POST' && this.places.isAt(request, this.options.checkPath) && request.contentFormat === 'json'
    );
  }

  async authenticate(request: Request): Promise<Passport> {
    const { usernamePath, passwordPath, rememberMeParameter } = this.options;
    const data = await request.json();
    return {
      identifier: requiredText(data, usernamePath).trim(),
      credentials: { password: requiredText(data, passwordPath) },
      rememberMe: isOn(valueAt(data, rememberMeParameter)),
    };
  }

  onAuthenticationSuccess(request: Request, { user }: Token): Response | undefined {
    const hasAction = request.attributes.has('_route') && request.attributes.has('_controller');
    return hasAction ? undefined : new JsonResponse({ user: user!.userIdentifier });
  }
}
