import { join } from 'node:path';
import { compileMapping, MetadataRegistry } from 'partita/mapping';
import { EntityManager, SqlFilter } from 'partita/orm';
import { Reflector } from 'partita/reflection';
import { Scoped } from 'partita/scope';
import * as forum from './forum.ts';

let metadata;

export function loadForum() {
  const reflector = new Reflector({
    projectDir: join(import.meta.dirname, '../../..'),
    roots: { Forum: import.meta.dirname },
  });
  return (metadata ??= compileMapping({ reflector, sources: [{ classes: Object.values(forum) }] }).then((compiled) =>
    MetadataRegistry.load(compiled),
  ));
}

function threadFilter(condition) {
  class ThreadFilter extends SqlFilter {
    addFilterConstraint({ shortName }, _alias, filter) {
      return shortName === 'Thread' ? condition(filter) : '';
    }
  }
  return { class: ThreadFilter };
}

export const filters = {
  tenant: threadFilter((filter) => `${filter.column('tenant')} = ${filter.getParameter('id')}`),
  sectioned: threadFilter((filter) => `${filter.column('section')} IN (SELECT id FROM section WHERE board_id = 1)`),
};

export function cachedManager({ connection, metadata: registry }, secondLevelCache) {
  return new EntityManager({ connection, metadata: registry, filters, secondLevelCache });
}

export async function emptyForum(connection) {
  for (const table of ['reply', 'country', 'banner', 'thread', 'label', 'section', 'board']) {
    await connection.executeStatement(`DELETE FROM ${connection.platform.quoteIdentifier(table)}`);
  }
}

const pauses = new Scoped<{ left: number; arrive(): void; gate: Promise<void> }>('A pause');

/**
 * Starts `work`, and waits until it has ended or is about to make its call number `calls` to a `Store`. Gives the
 * function that lets it finish. `enter` may give it a scope of its own.
 */
export async function pauseAt(calls: number, work: () => Promise<unknown>, enter = (start) => start()) {
  const [arrival, gate] = [Promise.withResolvers<void>(), Promise.withResolvers<void>()];
  const running = enter(() => pauses.run({ left: calls, arrive: arrival.resolve, gate: gate.promise }, work));
  await Promise.race([arrival.promise, running]);
  return () => (gate.resolve(), running);
}

/** A cache store in which a caller can be paused. */
export class Store {
  readonly description = 'test://';
  calls = 0;
  isDown = false;

  constructor(readonly texts = new Map<string, string>()) {}

  /** The same store, as another process reaches it. */
  get link() {
    return new Store(this.texts);
  }

  read(keys) {
    return this.call(() => keys.map((key) => this.texts.get(key)));
  }

  write(texts) {
    return this.call(() => texts.forEach(([key, text]) => this.texts.set(key, text)));
  }

  swap(key, expected, text) {
    return this.call(() => {
      const isExpected = this.texts.get(key) === expected;
      void (isExpected && (text === undefined ? this.texts.delete(key) : this.texts.set(key, text)));
      return isExpected;
    });
  }

  delete(keys) {
    return this.call(() => keys.filter((key) => this.texts.delete(key)).length);
  }

  scan(prefix) {
    return [[...this.texts.keys()].filter((key) => key.startsWith(prefix))];
  }

  private async call(work) {
    const pause = pauses.peek();
    if (pause !== undefined && pause.left-- <= 0) {
      pause.arrive();
      await pause.gate;
    }
    this.calls++;
    if (this.isDown) {
      throw new Error('The store is down.');
    }
    return work();
  }
}
