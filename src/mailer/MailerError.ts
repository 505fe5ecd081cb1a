import { PartitaError } from '../support/index.ts';

export type MailerErrorCode =
  | 'invalid_dsn'
  | 'invalid_email'
  | 'mail_not_kept'
  | 'no_transport'
  | 'recipients_rejected'
  | 'transport_failed'
  | 'unexpected_mail';

export class MailerError extends PartitaError<MailerErrorCode> {}

export function invalidEmail(message: string, cause?: unknown): MailerError {
  return new MailerError('invalid_email', message, cause === undefined ? {} : { cause });
}
