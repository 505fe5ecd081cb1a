import stringWidth from 'string-width';

export interface TableOptions {
  /** For each column. By default a column of numbers is aligned to the right. */
  readonly align?: ReadonlyArray<'left' | 'right' | undefined>;
}

function pad(text: string, width: number, align: 'left' | 'right' = 'left'): string {
  const spaces = ' '.repeat(Math.max(0, width - stringWidth(text)));
  return align === 'right' ? spaces + text : text + spaces;
}

/** Lays rendered cells out in columns. A cell may have several lines, and is never cut. */
export function renderTable(
  rows: ReadonlyArray<readonly string[]>,
  { align = [], hasHeader = false }: TableOptions & { hasHeader?: boolean } = {},
): string[] {
  const cells = rows.map((row) => row.map((cell) => cell.replaceAll('\t', '    ').split(/\r?\n/)));
  const widths: number[] = [];
  for (const row of cells) {
    row.forEach((lines, column) => {
      widths[column] = lines.reduce((width, line) => Math.max(width, stringWidth(line)), widths[column] ?? 0);
    });
  }
  if (hasHeader) {
    cells.splice(
      1,
      0,
      widths.map((width) => ['-'.repeat(width)]),
    );
  }
  return cells.flatMap((row) =>
    Array.from({ length: Math.max(1, ...row.map((lines) => lines.length)) }, (_, line) =>
      widths
        .map((width, column) => pad(row[column]?.[line] ?? '', width, align[column]))
        .join('  ')
        .trimEnd(),
    ),
  );
}
