import type { LoggerInterface } from 'partita/logger';
import type { Mailer } from 'partita/mailer';
import type { User } from '../Entity/User.ts';
import type { Purpose, Tokens } from '../Token/Tokens.ts';

export interface LinkMail {
  readonly user: User;
  readonly purpose: Purpose;
  /** The page that takes the token. */
  readonly page: URL;
  /** By default the name of the purpose. */
  readonly template?: string;
  /** By default the user's address. */
  readonly to?: string;
}

/** Sends the templates in `@User/mail`, after the response. */
export class UserMailer {
  constructor(
    private readonly mailer: Mailer,
    private readonly tokens: Tokens,
    private readonly logger: LoggerInterface,
    private readonly sender: string | null,
  ) {}

  async sendLink({ user, purpose, page, template = purpose, to = user.email }: LinkMail): Promise<void> {
    const { secret, lifetime } = await this.tokens.issue(user, purpose, to);
    await this.send(template, to, { user, link: `${page.href}?token=${secret}`, lifetime });
  }

  /** Tells of something that has happened already, so a failure is logged and not thrown. */
  async sendNotice(template: string, to: string, context: Record<string, unknown> = {}): Promise<void> {
    await this.send(template, to, context).catch((error: unknown) =>
      this.logger.error('A notice about an account was not sent.', { template, error }),
    );
  }

  private async send(template: string, address: string, context: Record<string, unknown>): Promise<void> {
    await this.mailer.sendLater({
      ...(this.sender ? { from: this.sender } : {}),
      to: address,
      template: `@User/mail/${template}.html.twig`,
      context,
    });
  }
}
