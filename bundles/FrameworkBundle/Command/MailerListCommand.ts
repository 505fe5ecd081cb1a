import { type Command, ConsoleError, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { KeptMessage, Mailbox } from 'partita/mailer';
import { FORMAT_OPTION } from '../Console/formatting.ts';
import { describeMessage, formatAddresses, shortId } from '../Mailer/describeMessage.ts';

export class MailerListCommand implements Command {
  static readonly definition = defineCommand({
    name: 'mailer:list',
    description: 'Show the mail that was kept in place of being sent',
    arguments: { id: { description: 'Show this mail whole; "last" for the newest' } },
    options: { clear: { type: 'boolean', description: 'Remove all kept mail' }, format: FORMAT_OPTION },
  });

  constructor(private readonly mailbox: Mailbox) {}

  async execute({ id, clear, format }: InputOf<typeof MailerListCommand>, io: ConsoleIO): Promise<void> {
    if (clear) {
      await this.mailbox.clear();
      io.success('Removed the kept mail.');
      return;
    }
    const all = await this.mailbox.all();
    const one = id === undefined ? undefined : all.findLast((message) => id === 'last' || message.id.startsWith(id));
    if (id !== undefined && one === undefined) {
      throw new ConsoleError('invalid_input', `No kept mail has the id "${id}". Leave it out to see the list.`);
    }
    if (format === 'json') {
      io.json(one === undefined ? all.map(toData) : toData(one));
    } else if (one !== undefined) {
      const files = one.attachments.map(({ filename, content }) => ['File', `${filename} (${content.length} bytes)`]);
      io.table(['Subject', one.subject], [...describeMessage(one), ...files]);
      io.writeln(one.text);
    } else if (all.length === 0) {
      io.writeln('No mail has been sent yet.');
    } else {
      io.table(
        ['Id', 'Date', 'To', 'Subject'],
        all.map((each) => [shortId(each), each.date.toISOString(), formatAddresses(each.to), each.subject]),
      );
    }
  }
}

function toData(message: KeptMessage): object {
  return {
    ...message,
    attachments: message.attachments.map(({ content, ...rest }) => ({ ...rest, size: content.length })),
  };
}
