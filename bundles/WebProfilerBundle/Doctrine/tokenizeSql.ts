export interface SqlToken {
  readonly kind: 'space' | 'text' | 'name' | 'placeholder' | 'word' | 'sign';
  readonly text: string;
}

const KINDS = ['space', 'text', 'name', 'placeholder', 'word', 'sign'] as const;
const TOKEN =
  /(\s+|--[^\n]*|\/\*[^]*?(?:\*\/|$))|('[^']*(?:''[^']*)*'?)|("[^"]*"?|`[^`]*`?)|(\?|\$\d+)|([\p{L}\w]+)|([^])/gu;

/** Splits SQL of any platform well enough to show it. The texts add up to the input; a comment counts as space. */
export function tokenizeSql(sql: string): SqlToken[] {
  return Array.from(sql.matchAll(TOKEN), (match) => ({
    kind: KINDS[match.findIndex((group, position) => position > 0 && group !== undefined) - 1]!,
    text: match[0],
  }));
}
