import type { Class } from '../reflection/index.ts';
import { Classes } from './Classes.ts';
import { OPT_IN } from './ClassFields.ts';
import { Normalization } from './writing/Normalization.ts';
import { Waiting } from './writing/Waiting.ts';

const classes = new Classes([], (property) => property);

/** What is not loaded is left out, since loggers and debuggers call this too. */
function toJSON(this: object): unknown {
  return new Normalization(classes, {}, new Waiting()).run(this);
}
Object.defineProperty(toJSON, OPT_IN, { value: true });

/**
 * Makes a class and its subclasses show only the fields that they opt in, to `JSON.stringify` too, unless the class has
 * a `toJSON` of its own. DoctrineBundle does this for every entity and embeddable.
 */
export function restrictToOptIn(target: Class): void {
  const prototype = target.prototype as object;
  if (!(OPT_IN in prototype)) {
    Object.defineProperty(prototype, OPT_IN, { value: true });
  }
  if (!('toJSON' in prototype)) {
    Object.defineProperty(prototype, 'toJSON', { value: toJSON, writable: true, configurable: true });
  }
}
