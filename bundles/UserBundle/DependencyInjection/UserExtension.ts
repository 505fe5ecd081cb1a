import { dynamic } from 'partita/config';
import { type ContainerBuilder, Extension } from 'partita/dependency-injection';
import { z } from 'zod';

const HOUR = 60 * 60;
const lifetime = dynamic(
  z
    .int()
    .min(60)
    .max(365 * 24 * HOUR),
);

const schema = z.object({
  registration: dynamic(z.boolean()).default(true).describe('Whether visitors can make accounts.'),
  remember_me: dynamic(z.boolean()).default(false).describe('Shows the checkbox. The firewall needs remember_me too.'),
  target_route: z.string().min(1).default('user_profile').describe('Where a user goes once confirmed and logged in.'),
  password_min_length: dynamic(z.int().min(1).max(256)).default(8),
  from: z.string().min(1).optional().describe('The sender of its mails. By default framework.mailer.from.'),
  token_lifetimes: z
    .object({
      confirmation: lifetime.default(24 * HOUR),
      password_reset: lifetime.default(HOUR),
      email_change: lifetime.default(HOUR),
    })
    .describe('How many seconds each kind of link works.'),
  response_time: dynamic(z.int().min(0).max(10_000))
    .default(300)
    .describe('The milliseconds that a form which mails an address waits, whether or not it has an account.'),
});

type Config = z.output<typeof schema>;

export class UserExtension extends Extension<Config> {
  override schema = schema;

  override prepend(container: ContainerBuilder): void {
    const limiters = {
      user_mail_by_address: { limit: 3, interval: '1 hour' },
      user_mail_by_client: { limit: 20, interval: '1 hour' },
      user_password: { limit: 5, interval: '15 minutes' },
    };
    container.prependExtensionConfig('framework', { rate_limiter: { limiters } });
  }

  override load(config: Config, container: ContainerBuilder): void {
    for (const [key, value] of Object.entries({ from: null, ...config })) {
      container.setParameter(`user.${key}`, value ?? null);
    }
  }
}
