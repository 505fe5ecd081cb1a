import { PartitaError } from '../support/index.ts';

export type SecurityErrorCode =
  | 'invalid_firewall'
  | 'invalid_hasher'
  | 'invalid_passport'
  | 'invalid_password'
  | 'invalid_rule'
  | 'invalid_user'
  | 'no_firewall'
  | 'unsafe_secret';

/** A mistake in how security is set up or called. It is never a visitor's fault, and is answered with a 500. */
export class SecurityError extends PartitaError<SecurityErrorCode> {}
