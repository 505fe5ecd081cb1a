// Lets Node run TypeScript with decorators and source maps: `node --import partita/register app.ts`.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { enableCompileCache, registerHooks, setSourceMapsSupport } from 'node:module';
import { fileURLToPath } from 'node:url';
import { compile } from './compile.js';
import { rememberResolutions } from './rememberResolutions.js';

const TYPESCRIPT = /\.m?ts$/;

const MANIFEST = new URL('../package.json', import.meta.url);

/**
 * A checkout runs its own sources; the published package has only `dist/`. Node 22 ignores a condition that a hook adds.
 * @type {Record<string, { 'partita-source'?: string } | undefined>}
 */
const entries = existsSync(new URL('src/', MANIFEST)) ? JSON.parse(readFileSync(MANIFEST, 'utf8')).exports : {};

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

registerHooks({
  resolve: rememberResolutions((specifier, context, next) => {
    const { parentURL } = context;
    if (specifier.startsWith('@oxc-project/runtime/')) {
      return next(specifier, { ...context, parentURL: import.meta.url });
    }
    if (specifier === 'partita' || specifier.startsWith('partita/')) {
      const source = entries[specifier.replace('partita', '.')]?.['partita-source'];
      return next(source === undefined ? specifier : new URL(source, MANIFEST).href, context);
    }
    if (specifier.startsWith('.') && !TYPESCRIPT.test(specifier) && parentURL && TYPESCRIPT.test(parentURL)) {
      return next(findTypeScriptSource(specifier, parentURL) ?? specifier, context);
    }
    return next(specifier, context);
  }),
  load(url, context, next) {
    if (!url.startsWith('file:') || !TYPESCRIPT.test(url)) {
      return next(url, context);
    }
    return { format: 'module', source: compile(fileURLToPath(url)), shortCircuit: true };
  },
});

// Node would read the map of every library's module at each start.
setSourceMapsSupport(true, { nodeModules: false });
enableCompileCache();
