import { styleText } from 'node:util';

type Format = Extract<Parameters<typeof styleText>[0], string>;

class StyledText {
  constructor(
    readonly text: Text,
    readonly formats: readonly Format[],
  ) {}
}

/** What can be printed. A string is always plain text; an array is its items in a row. */
export type Text = string | number | bigint | boolean | null | undefined | StyledText | readonly Text[];

/** Text that has colours where they are on: `style(name, 'green', 'bold')`. The names are those of `util.styleText`. */
export function style(text: Text, ...formats: Format[]): Text {
  return new StyledText(text, formats);
}

/** Shows the characters that would steer a terminal, such as escape, as `\x1b`. Line ends and tabs stay. */
export function escapeControls(text: string): string {
  return text.replace(
    /(?!\r\n)[^\P{Cc}\n\t]/gu,
    (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

export function renderText(text: Text, decorated: boolean): string {
  if (text instanceof StyledText) {
    const inner = renderText(text.text, decorated);
    // Line by line, so that a table can cut a cell at its line ends.
    return decorated
      ? inner.replace(/[^\r\n]+/g, (line) => styleText([...text.formats], line, { validateStream: false }))
      : inner;
  }
  return Array.isArray(text)
    ? text.map((part: Text) => renderText(part, decorated)).join('')
    : escapeControls(String(text ?? ''));
}
