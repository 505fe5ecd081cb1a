import { setOwn } from '../../support/index.ts';
import type { TagVersions } from './Entry.ts';
import type { GuardedAdapter } from './GuardedAdapter.ts';

/** How much longer than needed a version is kept, so that few saves have to extend it. */
const SPARE_SECONDS = 3600;

/**
 * Each tag has a random version, stored as `<version> <expiry>`, and an entry counts only while all its tags have the
 * versions that it recorded. So invalidating is one delete, and a version that the store evicts errs towards a miss.
 */
export class TagRegistry {
  constructor(
    private readonly adapter: GuardedAdapter,
    private readonly prefix: string,
  ) {}

  async current(tags: readonly string[], isFresh: boolean): Promise<Map<string, string | undefined>> {
    const texts = await this.adapter.read(this.idsOf(tags), isFresh);
    return new Map(tags.map((tag, index) => [tag, texts[index]?.split(' ', 1)[0]]));
  }

  /** The tags' versions, made or extended to last for `ttl` seconds. */
  async reserve(tags: readonly string[], ttl: number): Promise<TagVersions> {
    const ids = this.idsOf(tags);
    const texts = await this.adapter.read(ids, true);
    const reserved = await Promise.all(ids.map((id, index) => this.reserveOne(id, texts[index], ttl)));
    const versions: Record<string, string> = {};
    tags.forEach((tag, index) => setOwn(versions, tag, reserved[index]!));
    return versions;
  }

  invalidate(tags: readonly string[]): Promise<number> {
    return this.adapter.delete(this.idsOf(tags));
  }

  private async reserveOne(id: string, text: string | undefined, ttl: number): Promise<string> {
    for (;;) {
      const [version = crypto.randomUUID(), expiresAt] = text?.split(' ') ?? [];
      if (Number(expiresAt) >= Date.now() + ttl * 1000) {
        return version;
      }
      const lifetime = ttl * 2 + SPARE_SECONDS;
      if (await this.adapter.swap(id, text, `${version} ${Date.now() + lifetime * 1000}`, lifetime)) {
        return version;
      }
      [text] = await this.adapter.read([id], true);
    }
  }

  private idsOf(tags: readonly string[]): string[] {
    return tags.map((tag) => this.prefix + tag);
  }
}
