import { isUtf8 } from 'node:buffer';
import type { Request } from '../../http-foundation/index.ts';
import type { AuthenticatorInterface, Passport } from '../authentication/AuthenticatorInterface.ts';
import { BadCredentialsError } from '../authentication/errors.ts';
import { challengeOf } from './credentials.ts';

/** `http_basic`, after RFC 7617. */
export class HttpBasicAuthenticator implements AuthenticatorInterface {
  readonly stateless = true;
  readonly challenge: string;

  constructor(realm: string) {
    this.challenge = `${challengeOf('Basic', realm)}, charset="UTF-8"`;
  }

  supports(request: Request): boolean {
    return /^basic /i.test(request.headers.get('authorization', ''));
  }

  authenticate(request: Request): Passport {
    const bytes = Buffer.from(request.headers.get('authorization', '').slice('basic '.length), 'base64');
    const text = bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
    const colon = text.indexOf(':');
    if (colon < 0) {
      throw new BadCredentialsError();
    }
    return { identifier: text.slice(0, colon), credentials: { password: text.slice(colon + 1) } };
  }
}
