export type CacheOutcome = 'hit' | 'miss' | 'put';

/** Some entries of one region were found, were not found, or were stored. */
export interface CacheAccess {
  readonly region: string;
  readonly outcome: CacheOutcome;
  readonly count: number;
}

export interface CacheCounts {
  hits: number;
  misses: number;
  puts: number;
}

export interface CacheStatistics extends CacheCounts {
  readonly regions: Record<string, CacheCounts>;
}

const FIELDS = { hit: 'hits', miss: 'misses', put: 'puts' } as const;

/** Counts the accesses of one process, and passes them on. */
export class CacheCounter {
  readonly listeners = new Set<(access: CacheAccess) => void>();
  private readonly total: CacheCounts = { hits: 0, misses: 0, puts: 0 };
  private readonly byRegion = new Map<string, CacheCounts>();

  get stats(): CacheStatistics {
    return { ...this.total, regions: structuredClone(Object.fromEntries(this.byRegion)) };
  }

  add(access: CacheAccess): void {
    const { region, outcome, count } = access;
    if (count > 0) {
      const counts = this.byRegion.get(region) ?? { hits: 0, misses: 0, puts: 0 };
      this.byRegion.set(region, counts);
      counts[FIELDS[outcome]] += count;
      this.total[FIELDS[outcome]] += count;
      this.listeners.forEach((listener) => listener(access));
    }
  }
}
