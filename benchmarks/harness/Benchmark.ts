/** One operation, which the harness calls in a loop. What it returns, or resolves to, must equal Partita's result. */
export type Operation = () => unknown;

/** A contender that times itself: a server under load, or a process that boots. */
export interface SelfTimed {
  /** What must equal Partita's result. */
  output(): unknown;
  /** Works for about that long, and gives the operations per second. */
  measure(milliseconds: number): Promise<number>;
}

/** Those who do the same work, by name. */
export type Contenders = { readonly partita: Operation | SelfTimed } & Readonly<Record<string, Operation | SelfTimed>>;

/** Operations per second over the rounds. */
export interface Speed {
  readonly median: number;
  readonly firstQuartile: number;
  readonly thirdQuartile: number;
  readonly samples: readonly number[];
}

/** Speeds by scenario, then by contender. */
export type Results = Readonly<Record<string, Readonly<Record<string, Speed>>>>;

/** The default export of `suites/NAME.ts` or `suites/NAME/index.ts`. */
export interface Benchmark {
  readonly description: string;
  readonly rounds?: number;
  /** Rounds before those, which do not count. */
  readonly warmUpRounds?: number;
  /** How long each contender runs in each round; null when it does its work once. */
  readonly milliseconds?: number | null;
  /** Gives the scenarios by title. What is deferred to `cleanUp` runs at the end, also after a failure. */
  setUp(cleanUp: AsyncDisposableStack): Record<string, Contenders> | Promise<Record<string, Contenders>>;
  /** By default Partita's speed over each peer's, under the peer's name, or `scenario.peer` with several scenarios. */
  ratios?(results: Results): Record<string, number>;
  /** Measurements that are no speeds, such as memory. They are taken after the scenarios. */
  figures?(rounds: number): Record<string, number> | Promise<Record<string, number>>;
}
