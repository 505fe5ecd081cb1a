import type { Results, Speed } from './Benchmark.ts';

const number = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });

function duration(perSecond: number): string {
  return perSecond > 1000 ? `${number.format(1e6 / perSecond)} µs` : `${number.format(1000 / perSecond)} ms`;
}

/** A table of one scenario: each median, and the range of the middle half of the rounds. */
export function formatResults(title: string, speeds: Readonly<Record<string, Speed>>): string {
  const rows = [
    [title, 'median/s', 'middle half', 'each'],
    ...Object.entries(speeds).map(([name, { median, firstQuartile, thirdQuartile }]) => [
      name,
      number.format(median),
      `${number.format(firstQuartile)} to ${number.format(thirdQuartile)}`,
      duration(median),
    ]),
  ];
  const width = (column: number) => Math.max(...rows.map((row) => row[column].length));
  const line = (row: string[]) =>
    row.map((cell, column) => (column === 0 ? cell.padEnd(width(0)) : cell.padStart(width(column)))).join('   ');
  return `${rows.map(line).join('\n')}\n`;
}

/** Partita's median speed divided by each peer's, under `peer` or `scenario.peer`. */
export function ratiosOf(results: Results, namesScenario = Object.keys(results).length > 1): Record<string, number> {
  return Object.fromEntries(
    Object.entries(results).flatMap(([title, { partita, ...peers }]) =>
      Object.entries(peers).map(([peer, { median }]) => [
        namesScenario ? `${title}.${peer}` : peer,
        partita.median / median,
      ]),
    ),
  );
}
