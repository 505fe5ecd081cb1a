import type { MaybePromise } from '../../../support/index.ts';
import { LOAD } from '../../entities/NotLoadedError.ts';
import { Parameters } from './Parameters.ts';

type Items = Iterable<unknown> & AsyncIterable<unknown>;

/** By its marks, because `Collection` itself runs queries. */
function isCollection(value: unknown): value is Items {
  return typeof value === 'object' && value !== null && Symbol.asyncIterator in value && LOAD in value;
}

async function replaceCollections(parameters: Parameters): Promise<Parameters> {
  const replaced = new Parameters(parameters);
  for (const [name, { value, type }] of parameters) {
    if (isCollection(value)) {
      replaced.put(name, await Array.fromAsync(value), type);
    }
  }
  return replaced;
}

/** The parameters with an array in place of each collection, which is loaded when it must be. */
export function withLoadedCollections(parameters: Parameters): MaybePromise<Parameters> {
  for (const { value } of parameters.values()) {
    if (isCollection(value)) {
      return replaceCollections(parameters);
    }
  }
  return parameters;
}
