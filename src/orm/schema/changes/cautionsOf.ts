import type { StructuralChange } from './Change.ts';

/** The added columns that need a value in each row, and have none to give. */
export function unfilledColumns(changes: readonly StructuralChange[]): Array<{ table: string; name: string }> {
  return changes.flatMap((change) => {
    if (change[0] !== 'addColumn') {
      return [];
    }
    const { name, nullable, autoincrement, default: value, defaultSql, columnDefinition } = change[2];
    const isFilled = nullable || autoincrement || (value ?? defaultSql ?? columnDefinition) !== undefined;
    return isFilled ? [] : [{ table: change[1], name }];
  });
}

/** What a person should check in a diff, in a sentence each. */
export function cautionsOf(changes: readonly StructuralChange[]): string[] {
  return [
    ...changes
      .filter((change) => change[0] === 'renameColumn')
      .map(
        ([, table, from, to]) =>
          `The column "${table}.${from}" is taken to be renamed to "${to}", and keeps its values.`,
      ),
    ...unfilledColumns(changes).map(
      ({ table, name }) =>
        `The new column "${table}.${name}" has no default and is not nullable, so it cannot be added where the table has rows. Give it a default, or make it nullable.`,
    ),
  ];
}
