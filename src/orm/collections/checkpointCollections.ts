import { entityCollections } from '../../support/index.ts';
import { stateOf } from '../entities/EntityState.ts';
import { Collection, contentsOf } from './Collection.ts';

function checkpoint(collection: Collection<unknown>): () => void {
  const contents = contentsOf(collection);
  const { isLoaded, isDirty, wasCleared, needsLinking } = contents;
  const [items, removed] = [[...contents.items], contents.removed && new Set(contents.removed)];
  return () => {
    if (!isLoaded) {
      contents.unload();
      Object.assign(contents, { isDirty, wasCleared, removed });
    } else if (items.length !== contents.items.length || items.some((item, index) => item !== contents.items[index])) {
      contents.isDirty = true;
    }
    contents.needsLinking ||= needsLinking;
    contents.replace([...items]);
  };
}

/**
 * Notes what the collections of a loaded object hold, whether or not they are loaded themselves. The function that it
 * returns puts that back, and leaves the items' own properties alone.
 */
function checkpointCollections(object: object): () => void {
  // Reading a collection attaches it.
  stateOf(object)?.model.collections.forEach(({ name }) => Reflect.get(object, name));
  const restorers = Object.values(Object.getOwnPropertyDescriptors(object)).flatMap(({ value }) =>
    value instanceof Collection ? [checkpoint(value)] : [],
  );
  return () => restorers.forEach((restore) => restore());
}

entityCollections.is = (value) => value instanceof Collection;
entityCollections.checkpoint = checkpointCollections;
