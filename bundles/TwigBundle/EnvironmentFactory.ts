import type { RequestStack } from 'partita/http-foundation';
import type { LoggerInterface } from 'partita/logger';
import type { MaybePromise } from 'partita/support';
import { Environment, type EnvironmentOptions, type LoaderInterface } from 'partita/twig';

/** Makes the service `twig`. */
export class EnvironmentFactory {
  constructor(
    private readonly locales: { readonly locale: string } | undefined,
    private readonly defaultLocale: string,
    private readonly requests: RequestStack,
    private readonly logger: LoggerInterface,
  ) {}

  /** `services` are globals, each made when a template first reads it. */
  create(
    loader: LoaderInterface,
    options: EnvironmentOptions,
    services: Readonly<Record<string, () => MaybePromise<unknown>>>,
  ): Environment {
    const twig = new Environment(loader, {
      ...options,
      locale: () => this.locales?.locale ?? this.requests.current?.locale ?? this.defaultLocale,
      onDeprecation: (notice) => this.logger.warn('A deprecated template was rendered.', { notice }),
    });
    for (const [name, load] of Object.entries(services)) {
      const fetch = async (): Promise<unknown> => {
        const service = await load();
        twig.addGlobal(name, service);
        return service;
      };
      // oxlint-disable-next-line unicorn/no-thenable -- Templates wait for it, and that is what makes the service.
      twig.addGlobal(name, { then: (resolve: () => unknown, reject: () => unknown) => fetch().then(resolve, reject) });
    }
    return twig;
  }
}
