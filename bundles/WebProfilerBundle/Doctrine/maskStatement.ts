import { HIDDEN } from 'partita/profiler';
import { type SqlToken, tokenizeSql } from './tokenizeSql.ts';

const ENDS_CLAUSE = /^(select|from|where|and|or|set|on|having|order|group|limit|offset|returning|values|join)$/i;

const isIdentifier = ({ kind }: SqlToken): boolean => kind === 'word' || kind === 'name';
const isValue = ({ kind }: SqlToken): boolean => kind === 'placeholder' || kind === 'text';
const unquoted = ({ text }: SqlToken): string => text.replace(/["`]/g, '');

/** The values that share a comparison or an assignment with a secret column. */
function valuesBeside(tokens: readonly SqlToken[], isSecret: (token: SqlToken) => boolean): SqlToken[] {
  const clauses: SqlToken[][] = [[]];
  // Relative to the clause, so that the commas of a list or a call do not end it.
  let depth = 0;
  for (const token of tokens) {
    depth += Number(token.text === '(') - Number(token.text === ')');
    if (ENDS_CLAUSE.test(token.text) || (token.text === ',' && depth <= 0)) {
      clauses.push([]);
      depth = 0;
    } else {
      clauses.at(-1)!.push(token);
    }
  }
  return clauses.filter((clause) => clause.some(isSecret)).flatMap((clause) => clause.filter(isValue));
}

/** The values that an INSERT puts into secret columns. Without a list of columns, any value may be one. */
function valuesInserted(tokens: readonly SqlToken[], isSecret: (token: SqlToken) => boolean): SqlToken[] {
  const into = tokens.findIndex(({ text }) => /^into$/i.test(text));
  const start = tokens.findIndex(({ text }, position) => position > into && /^(values|select)$/i.test(text));
  if (into === -1 || start === -1) {
    return [];
  }
  const head = tokens.slice(into, start);
  const open = head.findIndex(({ text }) => text === '(');
  const columns = head.slice(open + 1).filter(isIdentifier);
  if (open === -1 || /^select$/i.test(tokens[start]!.text)) {
    return open === -1 || columns.some(isSecret) ? tokens.slice(start).filter(isValue) : [];
  }
  let [depth, column] = [0, 0];
  return tokens.slice(start).filter((token) => {
    depth += Number(token.text === '(') - Number(token.text === ')');
    column = depth === 0 ? 0 : column + Number(depth === 1 && token.text === ',');
    return depth > 0 && isValue(token) && columns[column] !== undefined && isSecret(columns[column]!);
  });
}

/** Hides the literals that go with secret-looking columns, and tells which parameters do, counted from 0. */
export function maskStatement(
  sql: string,
  isSecretName: (name: string) => boolean,
): { sql: string; secret: Set<number>; literals: string[] } {
  const all = tokenizeSql(sql);
  const tokens = all.filter(({ kind }) => kind !== 'space');
  const isSecret = (token: SqlToken): boolean =>
    isIdentifier(token) && (isSecretName(unquoted(token)) || /(^|_)(hash|digest|salt)$/i.test(unquoted(token)));
  const hidden = new Set([...valuesBeside(tokens, isSecret), ...valuesInserted(tokens, isSecret)]);
  const placeholders = tokens.filter(({ kind }) => kind === 'placeholder');
  const positions = placeholders.flatMap((token, position) =>
    hidden.has(token) ? [token.text === '?' ? position : Number(token.text.slice(1)) - 1] : [],
  );
  return {
    sql: all.map((token) => (token.kind === 'text' && hidden.has(token) ? `'${HIDDEN}'` : token.text)).join(''),
    secret: new Set(positions),
    literals: [...hidden].filter(({ kind }) => kind === 'text').map(({ text }) => text.slice(1, -1)),
  };
}
