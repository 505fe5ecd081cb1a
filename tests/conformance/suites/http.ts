import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FileResponse, HttpError, makeDisposition, Request, RequestOptions, Response } from 'partita/http-foundation';

let directory;

export function setUp() {
  directory = mkdtempSync(join(tmpdir(), 'partita-http-'));
}

export function tearDown() {
  rmSync(directory, { recursive: true, force: true });
}

export function waiver({ id, request, response }) {
  const { Range: range = '', 'If-Range': ifRange = '' } = request?.headers ?? {};
  if (id.startsWith('http/query-php-names/')) {
    return 'Field names keep their dots and spaces.';
  }
  if (id.startsWith('http/quality-zero/')) {
    return 'q=0 means "not acceptable" (RFC 9110, 12.4.2).';
  }
  if (Number(/^bytes=-(\d+)$/.exec(range)?.[1]) > Buffer.byteLength(response?.file ?? '')) {
    return 'A suffix longer than the file selects all of it (RFC 9110, 14.1.2).';
  }
  return range && ifRange.startsWith('W/') ? 'If-Range never matches a weak tag (RFC 9110, 13.1.5).' : undefined;
}

const dateOf = (value) => (value?.$date === undefined ? (value ?? undefined) : new Date(value.$date));

const CACHE_OPTIONS = {
  max_age: 'maxAge',
  s_maxage: 'sharedMaxAge',
  must_revalidate: 'mustRevalidate',
  proxy_revalidate: 'proxyRevalidate',
  no_cache: 'noCache',
  no_store: 'noStore',
  no_transform: 'noTransform',
  last_modified: 'lastModified',
};

const OPERATIONS = {
  setCache: ({ response }, options) =>
    response.setCache(
      Object.fromEntries(Object.entries(options).map(([name, value]) => [CACHE_OPTIONS[name] ?? name, dateOf(value)])),
    ),
  setEtag: ({ response }, tag, weak) => (tag === null ? response.headers.remove('ETag') : response.setEtag(tag, weak)),
  setLastModified: ({ response }, date) => (response.lastModified = dateOf(date)),
  setVary: ({ response }, names, replace = true) => response.headers[replace ? 'set' : 'append']('Vary', names),
  setHeader: ({ response }, name, value) => response.headers.set(name, value),
  prepare: ({ request, response }) => response.prepare(request),
  setDisposition: ({ response }, ...args) => response.headers.set('Content-Disposition', makeDisposition(...args)),
};

const READS = {
  query: ({ request }) => asPhpArray(request.query.all()),
  post: async ({ request }) => asPhpArray((await request.form()).all()),
  getQueryString: ({ request }) => request.queryString || null,
  getPreferredLanguage: ({ request }, offered) => request.getPreferredLanguage(offered ?? []),
  getPreferredFormat: ({ request }) => request.getPreferredFormat(),
  header: ({ response }, name) => response.headers.get(name),
  body: ({ response }) => response.text(),
  getStatusCode: ({ response }) => response.status,
  isNotModified: ({ request, response }) => response.isNotModified(request),
};

/** A bag is always a map and hides "__proto__", where PHP has a list for the keys 0..n-1 and hides nothing. */
function asPhpArray(fields) {
  const keys = Object.keys(fields);
  return keys.length > 0 && keys.every((key, index) => key === String(index))
    ? Object.values(reveal(fields))
    : reveal(fields);
}

function reveal(value) {
  if (typeof value !== 'object' || Array.isArray(value)) {
    return Array.isArray(value) ? value.map(reveal) : value;
  }
  return Object.fromEntries(Object.getOwnPropertyNames(value).map((key) => [key, reveal(value[key])]));
}

function read(subjects, name, args) {
  const property = name.replace(/^get(.)/, (_match, letter) => letter.toLowerCase());
  return READS[name] ? READS[name](subjects, ...args) : (subjects.response ?? subjects.request)[property];
}

function createResponse({ status, headers, content, file }) {
  if (file === undefined) {
    return new Response(content, status, headers);
  }
  writeFileSync(join(directory, 'file.txt'), file);
  return new FileResponse(join(directory, 'file.txt'), { status, headers, public: true, validators: false });
}

export async function run({ config = {}, request: given = { url: '/' }, response: wanted, ops = [], read: reads }) {
  try {
    const options = new RequestOptions({
      trustedHeaders: [],
      ...config,
      methodOverride: config.methodParameterOverride,
    });
    const request = Request.create(given.url, { remoteAddress: '192.0.2.1', ...given, options });
    const subjects = { request, response: wanted && createResponse(wanted) };
    if (options.methodOverride) {
      await request.prepare();
    }
    for (const [name, ...args] of ops) {
      void (OPERATIONS[name] ? OPERATIONS[name](subjects, ...args) : subjects.response[name](...args));
    }
    const values = [];
    for (const [name, ...args] of reads) {
      values.push((await read(subjects, name, args)) ?? null);
    }
    return { values };
  } catch (error) {
    if (error instanceof HttpError && error.status === 400) {
      return { error: 'bad_request' };
    }
    if (error.code === 'invalid_argument') {
      return { error: 'invalid_argument' };
    }
    throw error;
  }
}
