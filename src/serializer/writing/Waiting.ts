/** The ORM's protocol: on what is not loaded, and on the error for reading it, a function that loads it. */
export const LOAD = Symbol.for('partita.load');

/** An error that asks for `load` to be awaited before the next pass. */
export function notReady(message: string, load: () => unknown): Error {
  return Object.assign(new Error(message), { [LOAD]: load });
}

/** What the passes of one serialization have waited for, and have yet to. */
export class Waiting {
  readonly pending: Array<() => unknown> = [];
  private readonly results = new Map<object, Map<string | symbol, unknown>>();

  /** What an earlier pass has kept for a member of an object. */
  find(owner: object, member: string | symbol): { value: unknown } | undefined {
    const members = this.results.get(owner);
    return members?.has(member) ? { value: members.get(member) } : undefined;
  }

  keep(owner: object, member: string | symbol, value: unknown): void {
    this.results.set(owner, (this.results.get(owner) ?? new Map()).set(member, value));
  }
}
