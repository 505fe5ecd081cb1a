import { didYouMean, type MaybePromise } from '../../support/index.ts';
import { ContainerError } from '../ContainerError.ts';

/** A fixed set of services, each imported and made only when it is asked for. */
export class ServiceLocator<T = unknown> {
  constructor(private readonly loaders: ReadonlyMap<string, () => MaybePromise<T>>) {}

  get keys(): string[] {
    return [...this.loaders.keys()];
  }

  has(key: string): boolean {
    return this.loaders.has(key);
  }

  /** The service: a promise the first time, and the service itself once it is loaded. */
  get(key: string): MaybePromise<T> {
    const load = this.loaders.get(key);
    if (load === undefined) {
      const hint = didYouMean(key, this.loaders.keys()) || ` It has: ${this.keys.slice(0, 20).join(', ') || 'none'}.`;
      throw new ContainerError('service_not_found', `The locator has no service "${key}".${hint}`);
    }
    return load();
  }
}
