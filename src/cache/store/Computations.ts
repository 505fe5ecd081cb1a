import { setTimeout as sleep } from 'node:timers/promises';
import type { MaybePromise } from '../../support/index.ts';
import { unlessUnavailable } from '../CacheError.ts';
import { type CacheItem, checkItem } from '../CacheItem.ts';
import type { TagVersions } from './Entry.ts';
import type { EntryStore } from './EntryStore.ts';
import { decodeValue, encodeValue } from './valueCodec.ts';

const LEASE_PREFIX = 'lease:';
/** How long others wait for a process that died while computing. A live one renews its lease. */
const LEASE_SECONDS = 10;
const LONGEST_POLL_MS = 100;

type Compute = (item: CacheItem) => MaybePromise<unknown>;

/** What those who waited do next: read the key again, compute for themselves, or take a value that was not stored. */
type Advice = 'read' | 'compute' | { readonly payload: string };

interface Outcome {
  readonly value: unknown;
  readonly advice: Advice;
}

/**
 * Fills missing keys. The caller who computes first puts a lease in the key itself and then swaps it for the value.
 * Others who find the lease wait, and a delete or save in between removes it, so that an outdated result is dropped.
 */
export class Computations {
  /** By lease; or by key, while the store is down. */
  private readonly waits = new Map<string, Promise<Advice>>();

  constructor(
    private readonly store: EntryStore,
    private readonly maxWaitMs: number,
  ) {}

  async run(id: string, compute: Compute, item: CacheItem): Promise<unknown> {
    const deadline = performance.now() + this.maxWaitMs;
    let advice: Advice = item.ttl === 0 ? 'compute' : 'read';
    while (advice === 'read') {
      const slot = await unlessUnavailable(this.store.inspect(id), undefined);
      if (slot?.entry) {
        return slot.entry.value;
      }
      if (slot?.text?.startsWith(LEASE_PREFIX)) {
        advice = await this.until(deadline, this.waits.get(slot.text) ?? this.watch(id, slot.text, deadline));
        continue;
      }
      const lease = LEASE_PREFIX + crypto.randomUUID();
      const isLeased =
        slot && (await unlessUnavailable(this.store.adapter.swap(id, slot.text, lease, LEASE_SECONDS), undefined));
      if (isLeased) {
        return this.lead(lease, this.fill(id, lease, compute, item));
      }
      if (isLeased === undefined) {
        const running = this.waits.get(id);
        if (running === undefined) {
          return this.lead(id, this.computeUnstored(compute, item));
        }
        advice = await this.until(deadline, running);
      }
    }
    return advice === 'compute' ? compute(item) : decodeValue(advice.payload);
  }

  private async lead(name: string, work: Promise<Outcome>): Promise<unknown> {
    void this.share(
      name,
      work.then(({ advice }) => advice),
    );
    return (await work).value;
  }

  private share(name: string, advice: Promise<Advice>): Promise<Advice> {
    const forget = (): boolean => this.waits.get(name) === advice && this.waits.delete(name);
    this.waits.set(name, advice);
    advice.then(forget, forget);
    return advice;
  }

  private async fill(id: string, lease: string, compute: Compute, item: CacheItem): Promise<Outcome> {
    const { adapter, tags } = this.store;
    const renew = (): unknown => adapter.swap(id, lease, lease, LEASE_SECONDS).catch(() => false);
    const renewal = setInterval(renew, (LEASE_SECONDS * 1000) / 3).unref();
    let isStored: boolean | undefined;
    try {
      const earlier: TagVersions | undefined = await unlessUnavailable(tags.reserve(item.tags, item.ttl), undefined);
      const { value, advice } = await this.computeUnstored(compute, item);
      if (typeof advice === 'object' && earlier !== undefined) {
        isStored = await unlessUnavailable(this.store.replace(id, lease, advice.payload, item, earlier), undefined);
      }
      return { value, advice: isStored === undefined ? advice : 'read' };
    } finally {
      clearInterval(renewal);
      if (!isStored) {
        await adapter.swap(id, lease, undefined, 0).catch(() => adapter.deleteLater([id]));
      }
    }
  }

  private async computeUnstored(compute: Compute, item: CacheItem): Promise<Outcome> {
    const value = await compute(item);
    // A value that its maker declines to store may be private to one request.
    return { value, advice: checkItem(item).ttl === 0 ? 'compute' : { payload: encodeValue(value) } };
  }

  /** Polls for the end of another process's lease, once for all who wait here. */
  private watch(id: string, lease: string, deadline: number): Promise<Advice> {
    const poll = async (): Promise<Advice> => {
      for (let pause = 5; performance.now() < deadline; pause = Math.min(pause * 2, LONGEST_POLL_MS)) {
        await sleep(pause);
        const [text] = await unlessUnavailable(this.store.adapter.read([id], true), []);
        if (text !== lease) {
          break;
        }
      }
      return 'read';
    };
    return this.share(lease, poll());
  }

  private async until(deadline: number, advice: Promise<Advice>): Promise<Advice> {
    const left = deadline - performance.now();
    if (left <= 0) {
      return 'compute';
    }
    const late = Promise.withResolvers<Advice>();
    const timer = setTimeout(late.resolve, Math.min(left, 2 ** 31 - 1), 'compute');
    try {
      return await Promise.race([advice, late.promise]);
    } finally {
      clearTimeout(timer);
    }
  }
}
