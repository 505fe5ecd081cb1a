import { andThen, type MaybePromise } from 'partita/support';
import {
  type TwigCallableOptions,
  type TwigExtensionInterface,
  TwigFilter,
  TwigFunction,
  TwigTest,
} from 'partita/twig';

type Callback = (...values: unknown[]) => unknown;

export interface ServiceCallable {
  readonly kind: 'filter' | 'function' | 'test';
  readonly name: string;
  readonly options: TwigCallableOptions;
  readonly service: () => MaybePromise<Readonly<Record<string, Callback>>>;
  readonly method: string;
}

/** The filters, functions and tests that are methods of services. Each service is made on its first call. */
export class ServiceCallables implements TwigExtensionInterface {
  constructor(private readonly callables: readonly ServiceCallable[]) {}

  getFilters(): TwigFilter[] {
    return this.create('filter', TwigFilter);
  }

  getFunctions(): TwigFunction[] {
    return this.create('function', TwigFunction);
  }

  getTests(): TwigTest[] {
    return this.create('test', TwigTest);
  }

  private create<T>(
    kind: string,
    Kind: new (name: string, callback: Callback, options: TwigCallableOptions) => T,
  ): T[] {
    return this.callables
      .filter((callable) => callable.kind === kind)
      .map(({ name, options, service, method }) => {
        return new Kind(name, (...values) => andThen(service(), (instance) => instance[method]!(...values)), options);
      });
  }
}
