import type { Form } from 'partita/form';
import type { Request } from 'partita/http-foundation';
import { clientKeyOf, type RateLimiter } from 'partita/rate-limiter';
import type { UserPasswordHasher } from 'partita/security';
import { t } from 'partita/translation';
import type { User } from '../Entity/User.ts';
import { canonicalEmail } from '../Model/canonicalEmail.ts';

/** Counts what a form may not do without end. A refusal becomes an error on the form. */
export class Attempts {
  constructor(
    private readonly hasher: UserPasswordHasher,
    private readonly userMailByClientLimiter: RateLimiter,
    private readonly userMailByAddressLimiter: RateLimiter,
    private readonly userPasswordLimiter: RateLimiter,
  ) {}

  /** Counts alike whether or not the address has an account. Each form has a count of its own for an address. */
  async mayMail(form: Form, request: Request, email: string): Promise<boolean> {
    return (
      (await this.consume(form, this.userMailByClientLimiter, clientKeyOf(request))) &&
      this.consume(form, this.userMailByAddressLimiter, `${form.name} ${canonicalEmail(email)}`)
    );
  }

  /** Whether the field holds the user's password. Only failures stay counted. */
  async isPasswordIn(field: Form, user: User): Promise<boolean> {
    const key = String(user.id);
    if (typeof field.data !== 'string') {
      field.addError(t('error.password_needed', {}, 'UserBundle'));
      return false;
    }
    if (!(await this.consume(field.root, this.userPasswordLimiter, key))) {
      return false;
    }
    if (!(await this.hasher.isPasswordValid(user, field.data))) {
      field.addError(t('error.wrong_password', {}, 'UserBundle'));
      return false;
    }
    await this.userPasswordLimiter.refund(key);
    return true;
  }

  private async consume(form: Form, limiter: RateLimiter, key: string): Promise<boolean> {
    const { isAccepted, retryAfter } = await limiter.consume(key);
    if (!isAccepted) {
      form.addError(t('error.too_many', { '%count%': Math.ceil(retryAfter / 60) }, 'UserBundle'));
    }
    return isAccepted;
  }
}
