import type { SessionStoreInterface } from '../SessionStoreInterface.ts';

/** Sessions in this process, for tests. */
export class MemorySessionStore implements SessionStoreInterface {
  private readonly sessions = new Map<string, { text: string; usedAt: number }>();

  async read(key: string, lifetime: number): Promise<string | undefined> {
    const text = this.liveText(key, lifetime);
    if (text !== undefined) {
      this.put(key, text);
    }
    return text;
  }

  async create(key: string, text: string): Promise<void> {
    this.put(key, text);
  }

  async modify(key: string, change: (text: string) => string, lifetime: number): Promise<boolean> {
    const text = this.liveText(key, lifetime);
    if (text !== undefined) {
      this.put(key, change(text));
    }
    return text !== undefined;
  }

  async destroy(key: string, lifetime: number): Promise<string | undefined> {
    const text = this.liveText(key, lifetime);
    this.sessions.delete(key);
    return text;
  }

  async collectGarbage(lifetime: number): Promise<number> {
    const expired = [...this.sessions.keys()].filter((key) => this.liveText(key, lifetime) === undefined);
    expired.forEach((key) => this.sessions.delete(key));
    return expired.length;
  }

  private liveText(key: string, lifetime: number): string | undefined {
    const session = this.sessions.get(key);
    return session !== undefined && Date.now() - session.usedAt < lifetime * 1000 ? session.text : undefined;
  }

  private put(key: string, text: string): void {
    this.sessions.set(key, { text, usedAt: Date.now() });
  }
}
