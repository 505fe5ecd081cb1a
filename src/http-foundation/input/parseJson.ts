import { messageOf } from '../../support/index.ts';
import { BadRequestHttpError } from '../errors/statusErrors.ts';
import { hideProtoKey } from './FieldTree.ts';

/** Parses a JSON body that may be nested `maxDepth` levels deep. */
export function parseJson(text: string, maxDepth: number): unknown {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (cause) {
    const reason = text === '' ? 'it is empty' : messageOf(cause);
    throw new BadRequestHttpError(`The request body is not valid JSON: ${reason}.`, { cause });
  }
  inspect(data, 1, maxDepth);
  return data;
}

function inspect(value: unknown, depth: number, maxDepth: number): void {
  if (typeof value !== 'object' || value === null) {
    return;
  }
  if (depth > maxDepth) {
    throw new BadRequestHttpError(`The JSON body is nested more than ${maxDepth} levels deep.`);
  }
  for (const child of Array.isArray(value) ? value : Object.values(value)) {
    inspect(child, depth + 1, maxDepth);
  }
  if (Object.hasOwn(value, '__proto__')) {
    hideProtoKey(value, Reflect.get(value, '__proto__'));
  }
}
