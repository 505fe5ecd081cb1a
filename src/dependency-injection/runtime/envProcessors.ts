/** Reports that a variable's value is not what a processor expects. The value is never shown: it may be a secret. */
export type Reject = (expected: string) => never;

const NUMBER = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i;

function toNumber(text: string, reject: Reject): number {
  return NUMBER.test(text) ? Number(text) : reject('a number');
}

function toBoolean(text: string): boolean {
  return /^\s*(true|on|yes)\s*$/i.test(text) || (NUMBER.test(text) && Number(text) !== 0);
}

function parseJson(text: string, reject: Reject): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    reject('valid JSON');
  }
  return typeof value === 'object' ? value : reject('a JSON object, array or null');
}

function parseCsv(text: string, reject: Reject): string[] {
  const fields: string[] = [];
  const field = /(?:\s*"((?:[^"]|"")*)"\s*|(?!\s*")([^,]*))(,|$)/y;
  for (let more = text !== ''; more;) {
    const [, quoted, plain, separator] = field.exec(text) ?? reject('comma-separated values with closed quotes');
    fields.push(plain ?? quoted!.replaceAll('""', '"'));
    more = separator === ',';
  }
  return fields;
}

function parseUrl(text: string, reject: Reject): Record<string, unknown> {
  const url = URL.parse(text);
  if (url === null || url.hostname === '') {
    reject('a URL with a scheme and a host');
  }
  // `URL` drops a port that is the scheme's default.
  const port = url.port || /^[^/]*\/\/[^/?#]*:(\d+)(?:[/?#]|$)/.exec(text)?.[1];
  return {
    scheme: url.protocol.slice(0, -1),
    host: url.hostname,
    port: port ? Number(port) : null,
    user: decodeURIComponent(url.username) || null,
    pass: decodeURIComponent(url.password) || null,
    path: url.pathname.slice(1),
    query: url.search.slice(1) || null,
    fragment: url.hash.slice(1) || null,
  };
}

function parseQuery(text: string): Record<string, unknown> {
  const query = new URLSearchParams(URL.parse(text)?.search ?? text);
  return Object.fromEntries(
    [...query].map(([name, value]) => (name.endsWith('[]') ? [name.slice(0, -2), query.getAll(name)] : [name, value])),
  );
}

interface TextProcessor {
  /** The `typeof` of its result, when that is certain. */
  readonly type?: string;
  /** What null becomes, when it does not stay null. */
  readonly ofNull?: unknown;
  process(text: string, reject: Reject): unknown;
}

/** The processors that turn one text into a value. */
export const TEXT_PROCESSORS: ReadonlyMap<string, TextProcessor> = new Map(
  Object.entries({
    string: { type: 'string', ofNull: '', process: (text: string) => text },
    trim: { type: 'string', process: (text: string) => text.trim() },
    base64: { type: 'string', process: (text: string) => Buffer.from(text, 'base64').toString() },
    int: {
      type: 'number',
      ofNull: 0,
      process(text: string, reject: Reject) {
        const value = Math.trunc(toNumber(text, reject));
        return Number.isSafeInteger(value) ? value + 0 : reject('an integer of at most 53 bits');
      },
    },
    float: { type: 'number', ofNull: 0, process: toNumber },
    bool: { type: 'boolean', ofNull: false, process: toBoolean },
    not: { type: 'boolean', ofNull: true, process: (text: string) => !toBoolean(text) },
    json: { process: parseJson },
    csv: { process: parseCsv },
    url: { process: parseUrl },
    query_string: { process: parseQuery },
  }),
);
