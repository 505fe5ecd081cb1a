import { RedirectResponse, type Request, type Response } from '../../http-foundation/index.ts';
import { keepError, LAST_ERROR, LAST_USERNAME } from '../authentication/AuthenticationUtils.ts';
import type { AuthenticatorInterface, Passport } from '../authentication/AuthenticatorInterface.ts';
import type { AuthenticationError } from '../authentication/errors.ts';
import { localUrl } from '../firewall/localUrl.ts';
import type { Places } from '../firewall/Places.ts';
import { SecurityError } from '../SecurityError.ts';
import { isOn, requiredText, valueAt } from './credentials.ts';

const MAX_KEPT_LENGTH = 4096;

export interface FormLoginOptions {
  readonly loginPath: string;
  readonly checkPath: string;
  readonly failurePath: string;
  readonly usernameParameter: string;
  readonly passwordParameter: string;
  readonly rememberMeParameter: string;
  readonly csrf: { readonly parameter: string; readonly id: string } | undefined;
  readonly defaultTargetPath: string;
  readonly alwaysUseDefaultTargetPath: boolean;
  readonly targetPathParameter: string;
}

/** A script cannot fill in a login page, and would take it for the answer. */
function isFromScript(request: Request): boolean {
  const wantsJson = request.getPreferredFormat(request.contentFormat) === 'json';
  return wantsJson || request.isXmlHttpRequest;
}

/** Whether the visitor asked for this URL, and not the page for an image or a script. */
function isNavigation(request: Request): boolean {
  return request.method === 'GET' && ['document', 'empty'].includes(request.headers.get('sec-fetch-dest', 'document'));
}

/** `form_login`: a name and a password from an HTML form. */
export class FormLoginAuthenticator implements AuthenticatorInterface {
  private readonly targetKey: string;

  constructor(
    private readonly firewall: string,
    private readonly options: FormLoginOptions,
    private readonly places: Places,
  ) {
    this.targetKey = `_security.target_path.${firewall}`;
  }

  supports(request: Request): boolean {
    return (
      request.method === 'POST' && this.places.isAt(request, this.options.checkPath) && request.contentFormat !== 'json'
    );
  }

  async authenticate(request: Request): Promise<Passport> {
    const { usernameParameter, passwordParameter, rememberMeParameter, csrf } = this.options;
    const fields = (await request.form()).all();
    const identifier = requiredText(fields, usernameParameter).trim();
    const password = requiredText(fields, passwordParameter);
    request.session.set(LAST_USERNAME, identifier.length > MAX_KEPT_LENGTH ? undefined : identifier);
    const token = csrf && valueAt(fields, csrf.parameter);
    return {
      identifier,
      credentials: { password },
      csrf: csrf && { id: csrf.id, token: typeof token === 'string' ? token : undefined },
      rememberMe: isOn(valueAt(fields, rememberMeParameter)),
    };
  }

  async onAuthenticationSuccess(request: Request): Promise<Response> {
    const { session } = request;
    const wanted = (await this.postedTarget(request)) ?? localUrl(request, await session.get(this.targetKey));
    [this.targetKey, LAST_ERROR, LAST_USERNAME].forEach((key) => session.remove(key));
    return wanted === undefined || this.options.alwaysUseDefaultTargetPath
      ? this.places.redirectTo(request, this.options.defaultTargetPath)
      : new RedirectResponse(wanted);
  }

  async onAuthenticationFailure(request: Request, error: AuthenticationError): Promise<Response> {
    keepError(request.session, error);
    const target = await this.postedTarget(request);
    if (target !== undefined) {
      request.session.set(this.targetKey, target);
    }
    return this.places.redirectTo(request, this.options.failurePath);
  }

  start(request: Request): Response | undefined {
    if (isFromScript(request)) {
      return undefined;
    }
    if (request.isMethodCacheable && this.places.isAt(request, this.options.loginPath)) {
      throw new SecurityError(
        'invalid_rule',
        `The login page of the firewall "${this.firewall}" itself needs a login. Put { path: ^${request.pathInfo}$, roles: PUBLIC_ACCESS } first in security.access_control.`,
      );
    }
    if (isNavigation(request)) {
      request.session.set(this.targetKey, request.requestUri);
    }
    return this.places.redirectTo(request, this.options.loginPath);
  }

  private async postedTarget(request: Request): Promise<string | undefined> {
    const name = this.options.targetPathParameter;
    return localUrl(request, valueAt((await request.form()).all(), name) || valueAt(request.query.all(), name));
  }
}
