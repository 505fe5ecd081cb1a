// Lets Node run TypeScript with decorators and source maps: `node --import partita/register app.ts`.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { enableCompileCache, registerHooks } from 'node:module';
import { fileURLToPath } from 'node:url';
import { transformSync } from 'oxc-transform';

const TYPESCRIPT = /\.m?ts$/;

/** A checkout runs its own sources; the published package has only `dist/`. */
const conditions = existsSync(new URL('../src/', import.meta.url)) ? ['partita-source'] : [];

/**
 * Finds the TypeScript file behind `./Post.js`, `./Post` or `./Entity`.
 * @param {string} specifier
 * @param {string} parentUrl
 */
function findTypeScriptSource(specifier, parentUrl) {
  const candidates = /\.m?js$/.test(specifier)
    ? [specifier.replace(/js$/, 'ts')]
    : [`${specifier}.ts`, `${specifier}/index.ts`];
  return candidates.find((candidate) => statSync(new URL(candidate, parentUrl), { throwIfNoEntry: false })?.isFile());
}

/** @param {string} file */
function readSource(file) {
  const bytes = readFileSync(file);
  const mark = bytes.length >= 2 ? bytes.readUInt16BE(0) : 0;
  return new TextDecoder(mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : 'utf-8').decode(bytes);
}

/** @param {string} file */
function compile(file) {
  const { code, map, errors } = transformSync(file, readSource(file), {
    target: 'esnext',
    sourceType: 'module',
    sourcemap: true,
    decorator: { legacy: true },
    // Together these are TypeScript's `useDefineForClassFields: false`.
    assumptions: { setPublicClassFields: true },
    typescript: { removeClassFieldsWithoutInitializer: true },
  });
  const failure = errors.find((error) => String(error.severity) === 'Error');
  if (failure !== undefined) {
    throw new SyntaxError(`Cannot compile ${file}: ${failure.message}\n${failure.codeframe ?? ''}`);
  }
  const encodedMap = Buffer.from(JSON.stringify({ ...map, sourcesContent: undefined })).toString('base64');
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${encodedMap}`;
}

registerHooks({
  resolve(specifier, context, next) {
    const { parentURL } = context;
    if (specifier.startsWith('@oxc-project/runtime/')) {
      return next(specifier, { ...context, parentURL: import.meta.url });
    }
    if (specifier === 'partita' || specifier.startsWith('partita/')) {
      return next(specifier, { ...context, conditions: [...conditions, ...context.conditions] });
    }
    if (specifier.startsWith('.') && !TYPESCRIPT.test(specifier) && parentURL && TYPESCRIPT.test(parentURL)) {
      return next(findTypeScriptSource(specifier, parentURL) ?? specifier, context);
    }
    return next(specifier, context);
  },
  load(url, context, next) {
    if (!url.startsWith('file:') || !TYPESCRIPT.test(url)) {
      return next(url, context);
    }
    return { format: 'module', source: compile(fileURLToPath(url)), shortCircuit: true };
  },
});

process.setSourceMapsEnabled(true);
enableCompileCache();
