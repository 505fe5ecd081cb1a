import { PartitaError } from '../../support/index.ts';
import type { TranslatableInterface, TranslationParameters } from '../../translation/index.ts';

/** A login is refused. The client sees the message, translated in the domain `security`. */
export class AuthenticationError extends PartitaError<'authentication_failed'> implements TranslatableInterface {
  constructor(
    readonly messageKey = 'You need to log in.',
    readonly messageData: TranslationParameters = {},
    options?: ErrorOptions,
  ) {
    const fill = (text: string, [name, value]: [string, unknown]): string => text.replaceAll(name, () => String(value));
    super('authentication_failed', Object.entries(messageData).reduce(fill, messageKey), options);
  }

  trans(...[translator, locale]: Parameters<TranslatableInterface['trans']>): string {
    return translator.trans(this.messageKey, this.messageData, 'security', locale);
  }
}

/** The user is unknown or the credentials are wrong. The client is not told which. */
export class BadCredentialsError extends AuthenticationError {
  constructor(options?: ErrorOptions) {
    super('These credentials are not correct.', {}, options);
  }
}

/** The credentials are right, but the account may not be used. A user checker throws it. */
export class AccountStatusError extends AuthenticationError {
  constructor(messageKey = 'This account is disabled.', messageData?: TranslationParameters, options?: ErrorOptions) {
    super(messageKey, messageData, options);
  }
}

/** Login throttling has stopped an attempt. */
export class TooManyLoginAttemptsError extends AuthenticationError {
  /** @param retryAfter Seconds. */
  constructor(readonly retryAfter: number) {
    const minutes = Math.ceil(retryAfter / 60);
    super(`Too many logins have failed. Try again in ${minutes > 1 ? '%minutes% minutes' : 'a minute'}.`, {
      '%minutes%': minutes,
    });
  }
}
