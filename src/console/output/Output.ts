import type { Channel } from './Channel.ts';
import { renderTable, type TableOptions } from './renderTable.ts';
import { renderText, style, type Text } from './style.ts';

/** -1 for `-q`, 0 by default, and 1 to 3 for `-v` to `-vvv`. */
export type Verbosity = -1 | 0 | 1 | 2 | 3;

/** Prints to one stream. Strings are never read as markup, and control characters in them are shown, not obeyed. */
export class Output {
  /** @internal */
  constructor(
    private readonly channel: Channel,
    readonly verbosity: Verbosity,
    /** Whether colours are on. */
    readonly decorated: boolean,
    private readonly threshold: Verbosity = 0,
  ) {}

  /** An output that prints only with `-v`, or from the given level on. Level -1 prints even with `-q`. */
  verbose(level: Verbosity = 1): Output {
    return new Output(this.channel, this.verbosity, this.decorated, level);
  }

  /** Writes data exactly as it is, for another program to read. */
  raw(data: string | Uint8Array): void {
    if (this.verbosity >= this.threshold) {
      this.channel.write(data);
    }
  }

  write(...parts: Text[]): void {
    this.raw(this.render(parts));
  }

  writeln(...parts: Text[]): void {
    this.write(parts, '\n');
  }

  json(value: unknown): void {
    const json = JSON.stringify(value, (_, item: unknown) => (typeof item === 'bigint' ? String(item) : item), 2);
    this.raw(
      `${(json ?? 'null').replace(/[\x7f-\x9f]/g, (control) => `\\u00${control.charCodeAt(0).toString(16)}`)}\n`,
    );
  }

  title(text: Text): void {
    this.writeln(style(text, 'bold'), '\n');
  }

  section(text: Text): void {
    this.writeln('\n', style(text, 'yellow'));
  }

  listing(items: Iterable<Text>): void {
    for (const item of items) {
      this.labelled(' -', item);
    }
  }

  success(text: Text): void {
    this.labelled(style('[OK]', 'green', 'bold'), text);
  }

  note(text: Text): void {
    this.labelled(style('[NOTE]', 'cyan', 'bold'), text);
  }

  warning(text: Text): void {
    this.labelled(style('[WARNING]', 'yellow', 'bold'), text);
  }

  /** Prints even with `-q`. */
  error(text: Text): void {
    this.verbose(-1).labelled(style('[ERROR]', 'red', 'bold'), text);
  }

  /** Prints aligned columns. With no headers there is no head. */
  table(headers: readonly Text[], rows: Iterable<readonly Text[]>, options: TableOptions = {}): void {
    const body = [...rows];
    const head = headers.length === 0 ? [] : [headers.map((header) => style(header, 'green'))];
    const align = (head[0] ?? body[0] ?? []).map((_, column) => {
      const isNumeric = body.every((row) => ['number', 'bigint'].includes(typeof (row[column] ?? 0)));
      return options.align?.[column] ?? (isNumeric ? 'right' : 'left');
    });
    const cells = [...head, ...body].map((row) => row.map((cell) => this.render(cell)));
    const lines = renderTable(cells, { align, hasHeader: head.length > 0 });
    this.raw(lines.map((line) => `${line}\n`).join(''));
  }

  /** Prints names with their values beside them. An undefined value is left out. */
  definitionList(values: Readonly<Record<string, Text>>): void {
    const rows = Object.entries(values).filter(([, value]) => value !== undefined);
    this.table(
      [],
      rows.map(([name, value]) => [style(name, 'green'), [value]]),
    );
  }

  /** Waits until the reader has taken what was written. Call it now and then while printing very much. */
  flush(): Promise<void> {
    return this.channel.flush();
  }

  private render(text: Text): string {
    return renderText(text, this.decorated);
  }

  private labelled(label: Text, text: Text): void {
    this.writeln(label, ' ', text);
  }
}
