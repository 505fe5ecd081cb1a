import type { FragmentRenderer } from 'partita/http-kernel';
import type { LoggerInterface } from 'partita/logger';
import { TwigError } from 'partita/twig';
import { AsTwigFunction } from '../attributes.ts';
import { ControllerReference } from './ControllerReference.ts';
import { toParameters } from './toParameters.ts';

/** `render(controller(...))` and `render(path(...))`. */
export class FragmentFunctions {
  constructor(
    private readonly fragments: FragmentRenderer,
    private readonly logger: LoggerInterface,
  ) {}

  @AsTwigFunction('controller')
  controller(controller: unknown, attributes?: unknown, query?: unknown): object {
    return new ControllerReference(String(controller), toParameters(attributes), toParameters(query));
  }

  /** With `{ignore_errors: true}`, a fragment that fails is logged and left out. */
  @AsTwigFunction('render', { isSafe: ['html'] })
  async render(target: unknown, options?: unknown): Promise<string> {
    const { ignore_errors: ignoreErrors, ...others } = toParameters(options);
    const [unknownOption] = Object.keys(others);
    if (unknownOption !== undefined) {
      throw new TwigError('runtime', `render() has no option "${unknownOption}". Its one option is "ignore_errors".`);
    }
    try {
      return await (target instanceof ControllerReference
        ? this.fragments.render(target.controller, target.attributes, target.query)
        : this.fragments.render({ uri: String(target) }));
    } catch (error) {
      if (!ignoreErrors) {
        throw error;
      }
      this.logger.error('A fragment failed, and is left out of the page.', { error });
      return '';
    }
  }
}
