import type { Flash, SessionData } from './SessionData.ts';
import type { SessionState } from './SessionState.ts';
import { fromStored, toStored } from './storedValues.ts';

/** Messages that stay in the session until they are shown. */
export class FlashBag {
  constructor(private readonly state: SessionState) {}

  /** Adds a message of a type such as `success`. */
  add(type: string, message: unknown): void {
    const flash = { id: crypto.randomUUID(), type, message: toStored(message, `flashes.${type}`) };
    this.state.edit((data) => (data.flashes = [...data.flashes, flash]));
  }

  /** Takes the messages of one type. */
  get<T = string>(type: string): Promise<T[]> {
    return this.state.read((data) => messagesOf<T>(this.take(select(data, [type]))));
  }

  /** Takes the messages of the given types, or of all, by type. */
  all<T = string>(types?: readonly string[]): Promise<Record<string, T[]>> {
    return this.state.read((data) => byType<T>(this.take(select(data, types)), types));
  }

  /** Gives the messages of one type, and leaves them. */
  peek<T = string>(type: string): Promise<T[]> {
    return this.state.read((data) => messagesOf<T>(select(data, [type])));
  }

  /** Gives all messages by type, and leaves them. */
  peekAll<T = string>(): Promise<Record<string, T[]>> {
    return this.state.read((data) => byType<T>(data.flashes));
  }

  has(type: string): Promise<boolean> {
    return this.state.read((data) => select(data, [type]).length > 0);
  }

  private take(flashes: readonly Flash[]): readonly Flash[] {
    const ids = new Set(flashes.map(({ id }) => id));
    if (ids.size > 0) {
      this.state.edit((data) => (data.flashes = data.flashes.filter(({ id }) => !ids.has(id))));
    }
    return flashes;
  }
}

function select({ flashes }: SessionData, types: readonly string[] | undefined): readonly Flash[] {
  return flashes.filter(({ type }) => types?.includes(type) ?? true);
}

function messagesOf<T>(flashes: readonly Flash[]): T[] {
  return flashes.map(({ message }) => fromStored(message) as T);
}

function byType<T>(flashes: readonly Flash[], types?: readonly string[]): Record<string, T[]> {
  const groups = Map.groupBy(flashes, ({ type }) => type);
  return Object.fromEntries((types ?? [...groups.keys()]).map((type) => [type, messagesOf<T>(groups.get(type) ?? [])]));
}
