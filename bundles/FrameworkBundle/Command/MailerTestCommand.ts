import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import { type Mailbox, type Mailer, MailerError } from 'partita/mailer';

export class MailerTestCommand implements Command {
  static readonly definition = defineCommand({
    name: 'mailer:test',
    description: 'Send a mail to try the settings',
    arguments: { to: { required: true, description: 'The recipient' } },
    options: {
      from: { description: 'The sender, in place of the configured one' },
      subject: { default: 'A test mail', description: 'The subject' },
      body: { default: 'The application can send mail.', description: 'The text' },
    },
  });

  constructor(
    private readonly mailer: Mailer,
    private readonly mailbox: Mailbox,
  ) {}

  async execute({ to, from, subject, body }: InputOf<typeof MailerTestCommand>, io: ConsoleIO): Promise<number> {
    const message = await this.mailer.send({ to, from, subject, text: body });
    if (message === undefined) {
      io.error('A listener of mailer.sending held the mail back.');
      return 1;
    }
    const recipients = message.envelope.to.join(', ');
    if (await this.isKept()) {
      io.warning(`The mail to ${recipients} was kept, and not sent. To send mail, set MAILER_DSN to an SMTP server.`);
    } else {
      io.success(`The server took the mail to ${recipients}.`);
    }
    return 0;
  }

  private async isKept(): Promise<boolean> {
    try {
      await this.mailbox.all();
      return true;
    } catch (error) {
      if (error instanceof MailerError && error.code === 'mail_not_kept') {
        return false;
      }
      throw error;
    }
  }
}
