import { defineAttribute } from '../../reflection/index.ts';
import type { GroupSteps } from '../Constraint.ts';

/** Replaces a class's `Default` group by steps. The class's own name stands for its constraints without groups. */
export const GroupSequence = defineAttribute((steps: GroupSteps) => steps);

/** Lets each object choose its steps, by its property or method `groupSequence`. */
export const GroupSequenceProvider = defineAttribute(() => true);
