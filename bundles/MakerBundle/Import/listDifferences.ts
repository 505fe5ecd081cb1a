import type { SchemaTool } from 'partita/orm';
import { literal, quote } from '../Code/literals.ts';
import { inWords } from '../Code/names.ts';

/** What an update of the schema would do, in a line each and in the same words on every platform. */
export async function listDifferences(tool: SchemaTool): Promise<string[]> {
  const { up, down } = await tool.diff({});
  return up.map(([action, table, ...details], position) => {
    const before = action === 'changeColumn' ? ` from ${literal(down.at(-1 - position)![2])} to` : '';
    return [`${quote(table)}: ${inWords(action)}${before}`, ...details.map(literal)].join(' ');
  });
}
