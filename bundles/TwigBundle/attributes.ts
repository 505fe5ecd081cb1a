import { type Attribute, defineAttribute } from 'partita/reflection';
import type { TwigCallableOptions } from 'partita/twig';

type Options = Omit<TwigCallableOptions, 'parameters'>;
type CallableAttribute = Attribute<Options & { name: string }, [name: string, options?: Options]>;

function callableAttribute(): CallableAttribute {
  return defineAttribute((name: string, options: Options = {}) => ({ ...options, name }));
}

/** Makes a method of a service a Twig filter. The service is made when a template first uses it. */
export const AsTwigFilter: CallableAttribute = callableAttribute();

/** Makes a method of a service a Twig function. The service is made when a template first uses it. */
export const AsTwigFunction: CallableAttribute = callableAttribute();

/** Makes a method of a service a Twig test. The service is made when a template first uses it. */
export const AsTwigTest: CallableAttribute = callableAttribute();
