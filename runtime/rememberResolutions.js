import { lstatSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** @typedef {import('node:module').ResolveHookSync} Resolve */
/** @typedef {import('node:module').ResolveFnOutput} Resolution */

/** A path with an ending, and with nothing that a URL reads in a way of its own. */
const FILE = /^(?:\.\.?\/|file:\/\/\/)[^?#%]*(\.m?[jt]s)$/;
const PACKAGE = /^[@a-z][^:]*$/;

/** @param {string} url */
function folderOf(url) {
  return url.slice(0, url.lastIndexOf('/') + 1);
}

/**
 * For each import Node reads the package's manifest anew and follows every folder of the path, which is a third of
 * the time that a start takes. The answers are the same throughout a folder, so this asks once for each.
 * @param {Resolve} resolve
 * @returns {Resolve}
 */
export function rememberResolutions(resolve) {
  /** @type {Map<string, Resolution>} By the importing folder, the conditions and the name. */
  const packages = new Map();
  /** @type {Map<string, Resolution['format']>} By a folder that is no link, and an ending. */
  const formats = new Map();

  return (specifier, context, next) => {
    const { parentURL = '', conditions } = context;
    const ending = FILE.exec(specifier)?.[1];
    const isOrdinary = parentURL.startsWith('file:') && !parentURL.includes('?') && [...conditions].includes('import');
    if (isOrdinary && ending !== undefined) {
      const { href: url } = new URL(specifier, parentURL);
      const key = folderOf(url) + ending;
      if (formats.has(key) && lstatSync(fileURLToPath(url), { throwIfNoEntry: false })?.isFile()) {
        return { url, format: formats.get(key), shortCircuit: true };
      }
      const found = resolve(specifier, context, next);
      if (found.url === url) {
        formats.set(key, found.format);
      }
      return found;
    }
    if (isOrdinary && PACKAGE.test(specifier)) {
      const key = `${folderOf(parentURL)} ${[...conditions]} ${specifier}`;
      const { url, format } = packages.get(key) ?? resolve(specifier, context, next);
      packages.set(key, { url, format });
      return { url, format, shortCircuit: true };
    }
    return resolve(specifier, context, next);
  };
}
