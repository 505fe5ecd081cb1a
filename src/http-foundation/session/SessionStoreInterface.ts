/**
 * Keeps sessions as opaque text. A key is 64 hexadecimal digits.
 * A session that has not been read or written for `lifetime` seconds no longer exists.
 */
export interface SessionStoreInterface {
  /** The text of a session, which starts its lifetime anew. */
  read(key: string, lifetime: number): Promise<string | undefined>;

  /** Adds a session under a key that has never been used. */
  create(key: string, text: string, lifetime: number): Promise<void>;

  /**
   * Replaces the text by `change(text)`, atomically among all processes. It may call `change` more than once.
   * Gives false, and creates nothing, when there is no such session.
   */
  modify(key: string, change: (text: string) => string, lifetime: number): Promise<boolean>;

  /** Removes a session, and gives its last text. */
  destroy(key: string, lifetime: number): Promise<string | undefined>;

  /** Frees the room of expired sessions, and gives their number. A store that does so by itself leaves this out. */
  collectGarbage?(lifetime: number): Promise<number>;
}
