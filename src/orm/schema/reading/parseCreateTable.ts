/** What only the text of a CREATE TABLE tells about a table of SQLite. Names are in lower case. */
export interface TableText {
  readonly columns: Map<string, { comment?: string; collation?: string; generated?: string }>;
  readonly checks: Array<{ sql: string; column?: string }>;
  /** By their first column. */
  readonly foreignKeys: Map<string, { name?: string; isDeferred: boolean }>;
  /** `STRICT` or `WITHOUT ROWID`. */
  readonly suffix: string;
  readonly hasAutoincrement: boolean;
}

const TOKEN =
  /--[^\n]*|\/\*[^]*?(?:\*\/|$)|'(?:[^']|'')*'|"(?:[^"]|"")*"|`(?:[^`]|``)*`|\[[^\]]*\]|[\w$\u0080-\uffff]+|\S/g;

/** Words, quoted texts and comments; all that stands in parentheses is one token. */
export function tokenize(sql: string): string[] {
  const tokens: string[] = [];
  let [depth, start] = [0, 0];
  for (const { 0: token, index } of sql.matchAll(TOKEN)) {
    start = depth === 0 ? index : start;
    depth += token === '(' ? 1 : token === ')' ? -1 : 0;
    if (depth === 0) {
      tokens.push(sql.slice(start, index + token.length));
    }
  }
  return tokens;
}

const isComment = (token: string): boolean => /^(--|\/\*)/.test(token);

function unquote(token: string): string {
  const quote = token[0]!;
  return `"'\`[`.includes(quote) ? token.slice(1, -1).replaceAll(quote === '[' ? '\0' : quote + quote, quote) : token;
}

function itemsOf(group: string): string[][] {
  const items: string[][] = [[]];
  for (const token of tokenize(group.slice(1, -1))) {
    if (token === ',') {
      items.push([]);
    } else {
      items.at(-1)!.push(token);
    }
  }
  return items;
}

export function parseCreateTable(sql: string): TableText {
  const outer = tokenize(sql).filter((token) => !isComment(token));
  const body = outer.findIndex((token) => token.startsWith('('));
  const table: Omit<TableText, 'suffix' | 'hasAutoincrement'> = {
    columns: new Map(),
    checks: [],
    foreignKeys: new Map(),
  };
  let hasAutoincrement = false;
  for (const item of itemsOf(outer[body]!)) {
    const tokens = item.filter((token) => !isComment(token));
    const words = tokens.map((token) => token.toUpperCase());
    const after = (word: string): string | undefined =>
      words.includes(word) ? tokens[words.indexOf(word) + 1] : undefined;
    const isConstraint = ['CONSTRAINT', 'PRIMARY', 'UNIQUE', 'CHECK', 'FOREIGN'].includes(words[0]!);
    const column = isConstraint ? undefined : unquote(tokens[0]!).toLowerCase();
    hasAutoincrement ||= words.includes('AUTOINCREMENT');
    words.forEach((word, at) => {
      if (word === 'CHECK') {
        const start = words[at - 2] === 'CONSTRAINT' ? at - 2 : at;
        table.checks.push({ sql: tokens.slice(start, at + 2).join(' '), column });
      }
    });
    if (words.includes('REFERENCES')) {
      const first = column ?? unquote(itemsOf(after('KEY')!)[0]![0]!).toLowerCase();
      const name = isConstraint ? after('CONSTRAINT') : undefined;
      const isDeferred = words.includes('DEFERRED') && words[words.indexOf('DEFERRABLE') - 1] !== 'NOT';
      table.foreignKeys.set(first, { name: name && unquote(name), isDeferred });
    }
    if (column !== undefined) {
      const [collation, expression] = [after('COLLATE'), after('AS')];
      const comments = item.slice(item.indexOf(tokens[0]!)).filter((token) => token.startsWith('--'));
      table.columns.set(column, {
        comment: comments.map((comment) => comment.slice(2)).join('\n'),
        collation: collation && unquote(collation),
        generated: expression && `as ${expression} ${words.includes('STORED') ? 'stored' : 'virtual'}`,
      });
    }
  }
  return { ...table, hasAutoincrement, suffix: outer.slice(body + 1).join(' ') };
}
