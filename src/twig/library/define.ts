import { type TwigCallableOptions, TwigFilter, TwigFunction, TwigTest } from '../extension/TwigCallable.ts';

type Callback = (...values: never[]) => unknown;
type Definer<T> = (signature: string, callback: Callback, options?: TwigCallableOptions) => T;

function definer<T>(Kind: new (name: string, callback: Callback, options: TwigCallableOptions) => T): Definer<T> {
  return (signature, callback, options) => {
    const [name = '', list = ''] = signature.split(/[()]/);
    return new Kind(name, callback, { ...options, parameters: list === '' ? [] : list.split(', ') });
  };
}

/** Each takes a signature as templates see it, such as `slice(start, length?)`. */
export const defineFilter = definer(TwigFilter);
export const defineFunction = definer(TwigFunction);
export const defineTest = definer(TwigTest);
