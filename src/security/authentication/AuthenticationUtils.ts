import type { RequestStack, Session } from '../../http-foundation/index.ts';
import type { TranslationParameters } from '../../translation/index.ts';
import { AuthenticationError } from './errors.ts';

export const LAST_ERROR = '_security.last_error';
export const LAST_USERNAME = '_security.last_username';

interface StoredError {
  readonly version: 1;
  readonly messageKey: string;
  readonly messageData: TranslationParameters;
}

export function keepError(session: Session, { messageKey, messageData }: AuthenticationError): void {
  session.set(LAST_ERROR, { version: 1, messageKey, messageData } satisfies StoredError);
}

/** What a login page shows of the last attempt. */
export class AuthenticationUtils {
  /** @internal */
  constructor(private readonly requests: RequestStack) {}

  /** Why the last login failed. It is given once. In Twig, write `{{ error|trans }}`. */
  async getLastAuthenticationError(): Promise<AuthenticationError | null> {
    const { session } = this.requests;
    const stored = await session.get<StoredError>(LAST_ERROR);
    if (stored === undefined) {
      return null;
    }
    session.remove(LAST_ERROR);
    return new AuthenticationError(stored.messageKey, stored.messageData);
  }

  /** The name that was last typed into the form, or empty text. */
  getLastUsername(): Promise<string> {
    return this.requests.session.get(LAST_USERNAME, '');
  }
}
