import type { CacheWarmerInterface } from 'partita/http-kernel';
import type { LoggerInterface } from 'partita/logger';
import { PartitaError } from 'partita/support';
import type { Environment } from 'partita/twig';

/** Compiles every template. A bundle may ship some for features that are off, so one that fails is only a warning. */
export class TemplateWarmer implements CacheWarmerInterface {
  constructor(
    private readonly twig: Environment,
    private readonly logger: LoggerInterface,
  ) {}

  warmUp(): void {
    for (const name of this.twig.loader.list?.() ?? []) {
      try {
        this.twig.load(name);
      } catch (error) {
        if (!(error instanceof PartitaError)) {
          throw error;
        }
        this.logger.warn('A template does not compile.', { template: name, reason: error.message });
      }
    }
  }
}
