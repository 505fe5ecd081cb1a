import { AccessDeniedHttpError } from '../../http-foundation/index.ts';
import type { AccessAttribute } from './VoterInterface.ts';

interface AccessDeniedOptions extends ErrorOptions {
  attribute?: AccessAttribute | undefined;
  subject?: unknown;
}

/** Sends a visitor who has not given credentials to the login, and is a 403 for everyone else. */
export class AccessDeniedError extends AccessDeniedHttpError {
  /** What was checked. The client is not told. */
  readonly attribute: AccessAttribute | undefined;
  readonly subject: unknown;

  constructor(message = 'You may not do this.', { attribute, subject, ...options }: AccessDeniedOptions = {}) {
    super(message, options);
    this.attribute = attribute;
    this.subject = subject;
  }
}
