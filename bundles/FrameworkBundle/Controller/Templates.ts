import type { ServiceLocator } from 'partita/dependency-injection';
import { KernelError } from 'partita/http-kernel';
import { andThen, type MaybePromise } from 'partita/support';

export type TemplateContext = Readonly<Record<string, unknown>>;

/** Renders through the service `twig`, which is loaded when it is first needed and may be absent. */
export class Templates {
  constructor(
    private readonly engines: ServiceLocator<{ render(name: string, context: TemplateContext): MaybePromise<string> }>,
  ) {}

  render(name: string, context: TemplateContext): MaybePromise<string> {
    if (!this.engines.has('twig')) {
      throw new KernelError(
        'invalid_controller',
        `Cannot render ${name} without Twig. Add "new TwigBundle()" to registerBundles().`,
      );
    }
    return andThen(this.engines.get('twig'), (twig) => twig.render(name, context));
  }
}
