import type { ConsoleIO } from 'partita/console';
import type { SchemaPlan } from 'partita/orm';

export const EM = { description: 'The entity manager' } as const;
export const CONNECTION = { short: 'c', description: 'The connection' } as const;
export const DUMP_SQL = { type: 'boolean', description: 'Print the SQL' } as const;

export function dumpSql({ statements }: SchemaPlan, io: ConsoleIO): void {
  statements.forEach((sql) => io.raw(`${sql};\n`));
}

export function countOf(items: readonly unknown[], noun: string): string {
  return `${items.length} ${noun}${items.length === 1 ? '' : 's'}`;
}

/** Asks whether to go on. No answer is a no. */
export async function agrees(io: ConsoleIO, question: string, flag = '--force'): Promise<boolean> {
  const isAgreed = await io.confirm(question, { default: false });
  if (!isAgreed) {
    io.error(`Nothing was changed. To go on without the question, pass ${flag}.`);
  }
  return isAgreed;
}
