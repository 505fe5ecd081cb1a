const COMMENT_OR_QUOTED = /--.*|\/\*[^]*?\*\/|'(?:[^']|'')*'|"[^"]*"|`[^`]*`/g;

/** The word COLUMN is optional, so every DROP counts that names nothing else. */
const DROPS_COLUMN = /\bdrop\s+(?!(?:constraint|index|key|foreign|primary|check|default|not|identity|expression)\b)/i;
const RETYPES_COLUMN = /\b(?:modify|change)\s|\balter\s+(?:column\s+)?(?!table\b)\w+\s+(?:set\s+data\s+)?type\b/i;

function isDestructive(statement: string): boolean {
  if (/^alter\s+table\b/i.test(statement)) {
    return DROPS_COLUMN.test(statement) || RETYPES_COLUMN.test(statement);
  }
  return /^(?:delete|truncate|drop\s+(?:table|schema|database))\b|^with\b[^]*\bdelete\s+from\b/i.test(statement);
}

/** Whether plain SQL deletes rows, or drops or retypes what holds them. */
export function isDestructiveSql(sql: string): boolean {
  const bare = sql.replace(COMMENT_OR_QUOTED, (text) => (/^[-/]/.test(text) ? ' ' : ' quoted '));
  return bare.split(';').some((statement) => isDestructive(statement.trim()));
}
