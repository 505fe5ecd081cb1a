import { hasEnvPlaceholder } from 'partita/config';
import { service, serviceLocator } from 'partita/dependency-injection';
import { createTransport, Mailbox, Mailer, parseAddress } from 'partita/mailer';
import { messageOf } from 'partita/support';
import { z } from 'zod';
import { MailerListCommand } from '../../Command/MailerListCommand.ts';
import { MailerTestCommand } from '../../Command/MailerTestCommand.ts';
import { MailerFactory } from '../../Mailer/MailerFactory.ts';
import { MailPageListener } from '../../Mailer/MailPageListener.ts';
import { defineSection } from '../Section.ts';

function checkedBy(check: (text: string) => unknown): z.ZodString {
  return z.string().superRefine((text, context) => {
    try {
      void (text === '' || hasEnvPlaceholder(text) || check(text));
    } catch (error) {
      context.addIssue({ code: 'custom', message: messageOf(error) });
    }
  });
}

const address = (field: string): z.ZodString => checkedBy((text) => parseAddress(text, field));

const mailer = z
  .object({
    dsn: checkedBy(createTransport)
      .optional()
      .describe('By default MAILER_DSN. Without one, dev keeps mail in files, test in memory, and others cannot send.'),
    transport: z.string().optional().describe('The id of a service that implements TransportInterface.'),
    from: address('from').optional().describe('The sender of mails that name none. By default MAILER_FROM.'),
    return_path: address('return_path').optional().describe('Where bounces go. By default to the sender.'),
    headers: z.record(z.string(), z.string()).default({}).describe('Headers of every mail.'),
    recipients: z
      .union([z.string(), z.array(address('recipients'))])
      .default([])
      .describe('Who gets all mail in place of its recipients: a list, or addresses between commas.'),
    allowed_recipients: z
      .array(z.string().includes('@', 'expected an address, or a domain as "@example.com"'))
      .default([])
      .describe('Addresses, or domains as "@example.com", that get their mail in spite of "recipients".'),
  })
  .refine(({ dsn, transport }) => dsn === undefined || transport === undefined, 'give either "dsn" or "transport"');

export default defineSection({
  keys: { mailer },
  load({ mailer: config }, container) {
    container
      .register('mailer.factory', MailerFactory)
      .setArgument('$kernel', service('kernel'))
      .setArgument('$engines', serviceLocator({ twig: service('twig', { optional: true }) }))
      .setArgument('$translator', service('translator', { optional: true }))
      .addTag('logger', { channel: 'mailer' });
    container
      .register('mailer', Mailer)
      .setFactory([service('mailer.factory'), 'create'])
      .addArgument({
        transport: config.transport === undefined ? config.dsn : service(config.transport),
        from: config.from,
        returnPath: config.return_path,
        headers: config.headers,
        recipients: config.recipients,
        allowedRecipients: config.allowed_recipients,
      })
      .setPublic();
    container.setAlias(Mailer, 'mailer', { public: true });
    container.register('mailer.mailbox', Mailbox).setPublic();
    container.setAlias(Mailbox, 'mailer.mailbox', { public: true });
    container.register('console.command.mailer_test', MailerTestCommand);
    container.register('console.command.mailer_list', MailerListCommand);
    if (container.getParameter<boolean>('kernel.debug')) {
      container
        .register('mailer.page_listener', MailPageListener)
        .addArgument(serviceLocator({ mailbox: service('mailer.mailbox') }));
    }
  },
});
