import { UploadedFile } from '../../http-foundation/index.ts';
import { entityCollections } from '../../support/index.ts';
import { isList, isObject, isSame, isTable, loaded } from './values.ts';

/** Notes what an array, a `Set` or a `Map` holds, for methods that change one in place. */
function checkpointContents(value: unknown): Array<() => void> {
  if (!Array.isArray(value) && !(value instanceof Set) && !(value instanceof Map)) {
    return [];
  }
  const entries: Array<[unknown, unknown]> = [...value.entries()];
  const restore = (): void => {
    if (isSame([...value.entries()], entries)) {
      return;
    }
    if (Array.isArray(value)) {
      value.length = 0;
      entries.forEach(([, item]) => value.push(item));
    } else {
      value.clear();
      entries.forEach(([key, item]) => (value instanceof Map ? value.set(key, item) : value.add(item)));
    }
  };
  return [restore];
}

function checkpoint(object: object): () => void {
  const restoreCollections = entityCollections.checkpoint(object);
  const properties = Object.getOwnPropertyDescriptors(object);
  const restorers = Object.values(properties).flatMap(({ value }) => checkpointContents(value));
  return () => {
    for (const name of Object.keys(object)) {
      if (!Object.hasOwn(properties, name)) {
        Reflect.deleteProperty(object, name);
      }
    }
    Object.entries(properties).forEach(([name, property]) => Reflect.defineProperty(object, name, property));
    restorers.forEach((restore) => restore());
    restoreCollections();
  };
}

/**
 * What a submission did to objects. They are changed in place, so that constraints see the real thing, and are put
 * back when the form turns out invalid. Whole objects are noted, since a setter may change more than its property.
 */
export class Changes {
  private readonly seen = new Set<unknown>();
  private restorers: Array<() => void> = [];
  private reversals: Array<() => unknown> = [];

  /** Notes the state of an object, or of each item of a list, unless it has been noted. */
  async remember(value: unknown): Promise<void> {
    if (!isObject(value) || this.seen.has(value) || value instanceof Date || value instanceof UploadedFile) {
      return;
    }
    this.seen.add(await loaded(value));
    if (isList(value)) {
      for (const item of value) {
        await this.remember(item);
      }
    } else if (!isTable(value) && !ArrayBuffer.isView(value)) {
      this.restorers.push(checkpoint(value));
    }
  }

  /** A call that takes back what a method did, which is the only way to reach `#private` fields. */
  addReversal(reverse: () => unknown): void {
    this.reversals.push(reverse);
  }

  undo(): void {
    const { reversals, restorers } = this;
    this.reversals = [];
    this.restorers = [];
    for (const reverse of reversals.reverse()) {
      // A setter may refuse the old value, such as the undefined of a new object. The checkpoints still apply.
      try {
        Promise.resolve(reverse()).catch(() => {});
      } catch {
        continue;
      }
    }
    restorers.reverse().forEach((restore) => restore());
  }
}
