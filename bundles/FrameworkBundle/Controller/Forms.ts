import type { ServiceLocator } from 'partita/dependency-injection';
import type { CsrfTokenManager, FieldBuilder, Form, FormDraft, FormFactory, GivenOptions } from 'partita/form';
import { KernelError } from 'partita/http-kernel';
import type { MaybePromise } from 'partita/support';

type Step = (root: FormDraft) => unknown;

/** Stands in for a builder, and notes the calls for when the form component has been loaded. */
function record(steps: Step[], select: (root: FormDraft) => FieldBuilder, getForm?: () => Promise<Form>): object {
  const builder: object = new Proxy(
    {},
    {
      get(_target, method) {
        if (method === 'getForm' || method === 'then' || typeof method === 'symbol') {
          return method === 'getForm' ? getForm : undefined;
        }
        return (...values: [string]) => {
          if (method === 'get') {
            return record(steps, (root) => select(root).get(...values));
          }
          steps.push((root) => select(root)[method as 'remove'](...values));
          return builder;
        };
      },
    },
  );
  return builder;
}

/** Reaches the form services, which are loaded when they are first needed. */
export class Forms {
  constructor(private readonly services: ServiceLocator<unknown>) {}

  get factory(): MaybePromise<FormFactory> {
    return this.services.get('factory') as MaybePromise<FormFactory>;
  }

  get csrf(): MaybePromise<CsrfTokenManager> {
    if (!this.services.has('csrf')) {
      throw new KernelError(
        'invalid_controller',
        'A CSRF token cannot be checked while "framework.csrf_protection" is false.',
      );
    }
    return this.services.get('csrf') as MaybePromise<CsrfTokenManager>;
  }

  createBuilder<T>(data: T | null | undefined, options: GivenOptions | undefined): FormDraft<T> {
    const steps: Step[] = [];
    const getForm = async (): Promise<Form> => {
      const root = (await this.factory).createBuilder<unknown>(data, options);
      steps.forEach((step) => step(root));
      return root.getForm();
    };
    return record(steps, (root) => root, getForm) as FormDraft<T>;
  }
}
