import { html, type Html, type Recorder, type Recording, type PanelSummary } from 'partita/profiler';
import { badge, code, empty, metrics, section, table } from '../Pages/widgets.ts';
import { Collector } from './Collector.ts';

export interface CacheAccess {
  readonly pool: string;
  readonly operation: string;
  readonly key: string;
  readonly count: number;
}

/** The pool under which the ORM's regions are listed. Its reads also show in the pool that stores them. */
export const SECOND_LEVEL = 'Second-level cache';

const TONES: Record<string, 'good' | 'warning' | undefined> = { hit: 'good', miss: 'warning' };

function totalsOf(accesses: readonly CacheAccess[]): { Hits: number; Misses: number; Changes: number } {
  const total = (counts: (operation: string) => boolean): number =>
    accesses.reduce((sum, { operation, count }) => sum + (counts(operation) ? count : 0), 0);
  return {
    Hits: total((operation) => operation === 'hit'),
    Misses: total((operation) => operation === 'miss'),
    Changes: total((operation) => operation !== 'hit' && operation !== 'miss'),
  };
}

const inPools = (accesses: readonly CacheAccess[]): CacheAccess[] =>
  accesses.filter(({ pool }) => pool !== SECOND_LEVEL);

export class CacheCollector extends Collector<readonly CacheAccess[]> {
  readonly name = 'cache';
  readonly label = 'Cache';
  readonly icon = 'M12 3 3 8l9 5 9-5zM3 12.5l9 5 9-5M3 17l9 5 9-5';

  /** @param pools The ids of the pools, with which their namespaces end. */
  constructor(recorder: Recorder, pools: readonly string[]) {
    super(recorder);
    const longestFirst = pools.toSorted((left, right) => right.length - left.length);
    this.hear<{ path: string; operation: string; keys: string[] }>(
      'partita.cache',
      ({ path, operation, keys }, recording) => {
        const [namespace = '', ...inner] = path.split('/').slice(1, -1).map(decodeURIComponent);
        const pool = longestFirst.find((id) => namespace.endsWith(`.${id}`)) ?? namespace;
        keys.forEach((key) =>
          recording.add(this.name, { pool, operation, key: [...inner, key].join('/').slice(0, 500), count: 1 }),
        );
      },
    );
  }

  collect(recording: Recording): readonly CacheAccess[] {
    return recording.entries(this.name);
  }

  summarize(accesses: readonly CacheAccess[]): PanelSummary | undefined {
    return accesses.length === 0
      ? undefined
      : { value: inPools(accesses).length, details: totalsOf(inPools(accesses)) };
  }

  render(accesses: readonly CacheAccess[]): Html {
    if (accesses.length === 0) {
      return empty('No cache was used.');
    }
    const pools = Array.from(
      Map.groupBy(accesses, ({ pool }) => pool),
      ([pool, own]) => {
        const { Hits: hits, Misses: misses } = totalsOf(own);
        const rows = own.map(({ operation, key, count }) => [
          badge(operation, TONES[operation]),
          html`${code(key)} ${count > 1 && `× ${count}`}`,
        ]);
        const title = html`${pool} ${hits + misses > 0 && badge(`${hits} of ${hits + misses} found`)}`;
        return section(title, table(['Operation', pool === SECOND_LEVEL ? '*Region' : '*Key'], rows));
      },
    );
    return html`${metrics(totalsOf(inPools(accesses)))} ${pools}`;
  }
}
