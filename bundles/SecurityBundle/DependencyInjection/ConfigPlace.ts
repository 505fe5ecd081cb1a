import { ConfigError, locationOf, mergeConfigs } from 'partita/config';
import { type ContainerBuilder, Reference } from 'partita/dependency-injection';
import { didYouMean, type SourceLocation } from 'partita/support';

/** A key of the `security` config, for the errors that its schema cannot see. */
export class ConfigPlace {
  private constructor(
    private readonly written: unknown,
    private readonly path: ReadonlyArray<string | number>,
  ) {}

  static of(container: ContainerBuilder): ConfigPlace {
    return new ConfigPlace(mergeConfigs(container.getExtensionConfig('security')), []);
  }

  get location(): SourceLocation | undefined {
    return locationOf(this.written, ...this.path);
  }

  get name(): string {
    return ['security', ...this.path].join('.');
  }

  at(...keys: Array<string | number>): ConfigPlace {
    return new ConfigPlace(this.written, [...this.path, ...keys]);
  }

  error(problem: string): ConfigError {
    return new ConfigError('invalid_config', `${this.name}: ${problem}`, { location: this.location });
  }

  /** Throws unless the name that is written here is a known one. */
  assertAmong(kind: string, name: string, known: readonly string[]): void {
    if (!known.includes(name)) {
      const hint = didYouMean(name, known) || ` There are: ${known.join(', ') || 'none'}.`;
      throw this.error(`there is no ${kind} "${name}".${hint}`);
    }
  }

  /** The service whose id is written here. If it is missing, the error points at this line. */
  service(id: string | undefined): Reference | undefined {
    return id === undefined ? undefined : new Reference(id.replace(/^@/, ''), false, this.location);
  }
}
