import { join, resolve } from 'node:path';
import type { ServiceLocator } from 'partita/dependency-injection';
import type { EventDispatcher } from 'partita/event-dispatcher';
import type { Kernel } from 'partita/http-kernel';
import type { LoggerInterface } from 'partita/logger';
import { Mailer, type TransportInterface } from 'partita/mailer';
import type { Translator } from 'partita/translation';
import type { Environment } from 'partita/twig';

export interface MailerSettings {
  readonly transport?: string | TransportInterface | null;
  readonly from?: string | null;
  readonly returnPath?: string | null;
  readonly headers: Record<string, string>;
  readonly recipients: string | readonly string[] | null;
  readonly allowedRecipients: readonly string[];
}

/** What stands in for a missing DSN. Any other environment has none, and sending fails there. */
const KEEPERS = new Map([
  ['dev', 'file://'],
  ['test', 'memory://'],
]);

/** Fills in what depends on environment variables, which are known only at run time. */
export class MailerFactory {
  constructor(
    private readonly kernel: Kernel,
    private readonly events: EventDispatcher,
    private readonly logger: LoggerInterface,
    private readonly engines: ServiceLocator<Environment>,
    private readonly translator?: Translator,
  ) {}

  create(settings: MailerSettings): Mailer {
    const { kernel, events, logger, engines, translator } = this;
    const { environment, env } = kernel;
    // A DSN that is meant for development must not make the tests send real mail.
    const transport =
      (settings.transport ?? (environment === 'test' ? '' : env.MAILER_DSN)) || KEEPERS.get(environment);
    const isKept = typeof transport === 'string' && /^(?:file|memory):/.test(transport);
    const { recipients } = settings;
    return new Mailer(transport, {
      from: (settings.from ?? env.MAILER_FROM) || (isKept ? 'no-reply@localhost' : undefined),
      returnPath: settings.returnPath || undefined,
      headers: settings.headers,
      recipients: typeof recipients === 'string' ? recipients.split(',').filter(Boolean) : (recipients ?? []),
      allowedRecipients: settings.allowedRecipients,
      directory: join(kernel.varDir, 'mail', environment),
      locate: (path) => (path.startsWith('@') ? kernel.locateResource(path) : resolve(kernel.projectDir, path)),
      twig: engines.has('twig') ? () => engines.get('twig') : undefined,
      translator,
      events,
      logger,
    });
  }
}
