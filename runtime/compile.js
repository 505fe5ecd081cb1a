import { hash } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const require = createRequire(import.meta.url);
const PROJECT = /^(.*?)[\\/]node_modules[\\/]/.exec(import.meta.dirname)?.[1] ?? join(import.meta.dirname, '..');
/** Not the temporary folder, where another user could leave code for this one to run. */
const CACHE = join(PROJECT, 'node_modules/.cache/partita');
/** Node 22 has no `using`. */
const TARGET = Number.parseInt(process.versions.node) < 24 ? 'es2024' : 'esnext';
const COMPILER = [
  hash('sha1', readFileSync(import.meta.filename)),
  require('oxc-transform/package.json').version,
  TARGET,
].join();

let isCacheWritable = true;

/**
 * An error whose first frame is the faulty line, which is where error pages look for source to show.
 * @param {string} file
 * @param {string} before The source up to the fault.
 * @param {string} message
 */
function syntaxError(file, before, message) {
  const lines = before.split('\n');
  const place = `${file}:${lines.length}:${(lines.at(-1)?.length ?? 0) + 1}`;
  const error = new SyntaxError(`Cannot compile ${place}: ${message}`);
  error.stack = `SyntaxError: ${error.message}\n    at ${place}`;
  return error;
}

/**
 * @param {string} file
 * @param {Buffer} bytes
 */
function decode(file, bytes) {
  const mark = bytes.length >= 2 ? bytes.readUInt16BE(0) : 0;
  const encoding = mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const [before = ''] = new TextDecoder(encoding).decode(bytes).split('\uFFFD');
    throw syntaxError(file, before, 'This character is in another encoding. Save the file as UTF-8.');
  }
}

/**
 * @param {string} file
 * @param {string} source
 */
function transform(file, source) {
  // Loaded here, since a start that finds everything in the cache needs no compiler.
  const { transformSync } = /** @type {typeof import('oxc-transform')} */ (require('oxc-transform'));
  const { code, map, errors } = transformSync(file, source, {
    target: TARGET,
    sourceType: 'module',
    sourcemap: true,
    decorator: { legacy: true },
    // Together these are TypeScript's `useDefineForClassFields: false`.
    assumptions: { setPublicClassFields: true },
    typescript: { removeClassFieldsWithoutInitializer: true },
  });
  const failure = errors.find((error) => String(error.severity) === 'Error');
  if (failure !== undefined) {
    const before = Buffer.from(source).subarray(0, failure.labels[0]?.start ?? 0);
    throw syntaxError(file, before.toString(), failure.message);
  }
  const encodedMap = Buffer.from(JSON.stringify({ ...map, sourcesContent: undefined })).toString('base64');
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${encodedMap}`;
}

/** @param {string} entry */
function read(entry) {
  try {
    return readFileSync(entry, 'utf8');
  } catch {
    return '';
  }
}

/**
 * @param {string} entry
 * @param {string} text
 */
function store(entry, text) {
  try {
    const draft = `${entry}.${crypto.randomUUID()}`;
    mkdirSync(CACHE, { recursive: true });
    writeFileSync(draft, text);
    renameSync(draft, entry);
  } catch {
    isCacheWritable = false;
  }
}

/**
 * The JavaScript of a TypeScript file. It is kept for as long as the file's content and the compiler stay the same.
 * @param {string} file
 */
export function compile(file) {
  const bytes = readFileSync(file);
  const entry = join(CACHE, hash('sha1', file));
  // The key comes last, so an entry that a power cut has shortened does not match.
  const key = `\n${COMPILER} ${hash('sha1', bytes)}`;
  const stored = read(entry);
  if (stored.endsWith(key)) {
    return stored.slice(0, -key.length);
  }
  const code = transform(file, decode(file, bytes));
  if (isCacheWritable) {
    store(entry, code + key);
  }
  return code;
}
