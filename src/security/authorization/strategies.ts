/** Turns votes into a decision. */
export interface AccessDecisionStrategyInterface {
  /** Each vote grants or denies; abstentions are left out. A voter is asked only when its vote is read. */
  decide(votes: AsyncIterable<boolean>): Promise<boolean>;
}

export type StrategyName = 'affirmative' | 'consensus' | 'unanimous' | 'priority';

export interface StrategyOptions {
  readonly allowIfAllAbstain?: boolean | undefined;
  readonly allowIfEqualGrantedDenied?: boolean | undefined;
}

/** Whether a vote settles the matter, so that no further voter is asked. */
const IS_DECISIVE: Record<StrategyName, (vote: boolean) => boolean> = {
  affirmative: (vote) => vote,
  unanimous: (vote) => !vote,
  priority: () => true,
  consensus: () => false,
};

export function createStrategy(name: StrategyName, options: StrategyOptions): AccessDecisionStrategyInterface {
  const { allowIfAllAbstain = false, allowIfEqualGrantedDenied = true } = options;
  return {
    async decide(votes) {
      let lead: number | undefined;
      for await (const vote of votes) {
        if (IS_DECISIVE[name](vote)) {
          return vote;
        }
        lead = (lead ?? 0) + (vote ? 1 : -1);
      }
      if (lead === undefined) {
        return allowIfAllAbstain;
      }
      return lead === 0 ? allowIfEqualGrantedDenied : lead > 0;
    },
  };
}
