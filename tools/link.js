// Node takes far longer to find and link many small modules than to load their code as one, so the built package
// keeps each component in one file. Every module stays where it was, as a re-export of the same objects.
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { parseSync } from 'oxc-parser';
import { rolldown } from 'rolldown';

/** @typedef {{ source: string, module: import('oxc-parser').EcmaScriptModule, names: string[] }} Member */

/** @param {string} folder @param {string} file */
function specifierOf(folder, file) {
  const path = relative(folder, file).replaceAll(sep, '/');
  return path.startsWith('../') ? path : `./${path}`;
}

/**
 * The modules of the folder that its index always loads. What is imported on demand stays so.
 * @param {string} folder
 */
function findMembers(folder) {
  /** @type {Map<string, Member>} */
  const members = new Map();
  const files = new Set([join(folder, 'index.js')]);
  for (const file of files) {
    const source = readFileSync(file, 'utf8');
    const { module } = parseSync(file, source);
    const exports = module.staticExports.flatMap(({ entries }) => entries);
    const names = exports.map(({ exportName }) => exportName.name);
    if (!names.every((name) => name !== null)) {
      throw new Error(`${file} has a default or a wildcard export, which cannot be linked. Name each export.`);
    }
    members.set(file, { source, module, names });
    for (const { moduleRequest } of [...module.staticImports, ...exports]) {
      const target = moduleRequest?.value.startsWith('.') && resolve(dirname(file), moduleRequest.value);
      if (target && target.startsWith(folder + sep)) {
        files.add(target);
      }
    }
  }
  return members;
}

/**
 * The module's code, with `import.meta` still telling the module's own place.
 * @param {string} folder @param {string} file @param {Member} member
 */
function keepPlace(folder, file, { source, module }) {
  const path = specifierOf(folder, file);
  /** @type {Record<string, string>} */
  const places = {
    url: `new URL('${path}', import.meta.url).href`,
    filename: `(import.meta.dirname + '${path.slice(1)}')`,
    dirname: `(import.meta.dirname + '${dirname(path).slice(1)}')`,
  };
  return module.importMetas.reduceRight(
    (code, { start }) =>
      code.slice(0, start) + code.slice(start).replace(/^import\.meta\.(\w+)/, (text, key) => places[key] ?? text),
    source,
  );
}

/**
 * The engine says that a class is defined in the linked file, so the reflector looks for its types beside that.
 * Of modules that export one name, only the index is unambiguous.
 * @param {string} folder @param {Map<string, Member>} members
 */
function declarationsOf(folder, members) {
  const exports = [...members].flatMap(([file, { names }]) => names.map((name) => ({ name, file })));
  return [...Map.groupBy(exports, ({ name }) => name).values()]
    .flatMap((group) => group.filter(({ file }) => group.length === 1 || file === join(folder, 'index.js')))
    .map(({ name, file }) => `export type { ${name} } from '${specifierOf(folder, file)}';\n`)
    .join('');
}

/**
 * Merges the compiled component in that folder into its `linked.js`.
 * @param {string} folder
 */
export async function link(folder) {
  const members = findMembers(folder);
  const entry = join(folder, 'linked.js');
  const exported = [...members].map(([file, { names }], position) => ({
    file,
    pairs: names.map((name) => [name, `${name}$${position}`]),
  }));
  /** @param {string[][]} pairs @param {string} from */
  const reexport = (pairs, from) => `export { ${pairs.map((pair) => pair.join(' as ')).join(', ')} } from '${from}';\n`;

  /** @type {import('rolldown').Plugin} */
  const plugin = {
    name: 'component',
    resolveId(specifier, importer, { kind }) {
      if (importer === undefined || !(specifier.startsWith('.') || isAbsolute(specifier))) {
        return { id: specifier, external: importer !== undefined };
      }
      const file = resolve(dirname(importer), specifier);
      return members.has(file) && kind !== 'dynamic-import' ? file : { id: specifierOf(folder, file), external: true };
    },
    load(file) {
      const member = members.get(file);
      return member === undefined
        ? exported.map((module) => reexport(module.pairs, specifierOf(folder, module.file))).join('')
        : keepPlace(folder, file, member);
    },
  };
  await using build = await rolldown({
    input: entry,
    cwd: folder,
    platform: 'node',
    plugins: [plugin],
    treeshake: false,
    tsconfig: false,
    makeAbsoluteExternalsRelative: false,
  });
  // Bundles, events and errors go by the names of their classes.
  const { output } = await build.generate({ keepNames: true, comments: { jsdoc: false } });
  writeFileSync(entry, output[0].code);
  writeFileSync(join(folder, 'linked.d.ts'), declarationsOf(folder, members));
  for (const { file, pairs } of exported) {
    const restored = pairs.map((pair) => pair.toReversed());
    writeFileSync(file, reexport(restored, specifierOf(dirname(file), entry)));
  }
}
