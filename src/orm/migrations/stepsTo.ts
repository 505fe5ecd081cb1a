import { didYouMean } from '../../support/index.ts';
import { SchemaError } from '../schema/SchemaError.ts';

export interface MigrationStep {
  readonly version: string;
  readonly direction: 'up' | 'down';
}

interface Entry {
  readonly version: string;
  readonly migration: object | undefined;
  readonly executedAt: string | undefined;
}

const OFFSETS: ReadonlyMap<string, number> = new Map([
  ['current', 0],
  ['next', 1],
  ['prev', -1],
]);

/** The steps from the present state to a target. Versions that only the database knows are left alone. */
export function stepsTo(target: string, entries: readonly Entry[]): MigrationStep[] {
  const known = entries.filter(({ migration }) => migration !== undefined);
  const up = (list: readonly Entry[]): MigrationStep[] =>
    list.filter(({ executedAt }) => !executedAt).map(({ version }) => ({ version, direction: 'up' }));
  const down = (list: readonly Entry[]): MigrationStep[] =>
    list
      .toReversed()
      .filter(({ executedAt }) => executedAt)
      .map(({ version }) => ({ version, direction: 'down' }));
  if (target === 'latest') {
    return up(known);
  }
  if (target === 'first' || target === '0') {
    return down(known);
  }
  const offset = OFFSETS.get(target) ?? Number(/^current([+-]\d+)$/.exec(target)?.[1]);
  if (!Number.isNaN(offset)) {
    const steps = offset < 0 ? down(known) : up(known);
    if (steps.length > 0 && Math.abs(offset) > steps.length) {
      throw new SchemaError(
        'unknown_migration',
        `"${target}" is out of reach: only ${steps.length} can be ${offset < 0 ? 'reverted' : 'run'}.`,
      );
    }
    return steps.slice(0, Math.abs(offset));
  }
  const at = known.findIndex(({ version }) => version === target);
  if (at === -1) {
    const names = [...known.map(({ version }) => version), 'latest', 'first', ...OFFSETS.keys()];
    throw new SchemaError('unknown_migration', `There is no migration "${target}".${didYouMean(target, names)}`);
  }
  return [...down(known.slice(at + 1)), ...up(known.slice(0, at + 1))];
}
