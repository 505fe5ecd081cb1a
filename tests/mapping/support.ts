import * as mapping from 'partita/mapping';
import { Reflector } from 'partita/reflection';
import { createProject, dedent, errorOf } from '../support/project.ts';

const IMPORTS = `import { ${Object.keys(mapping).join(', ')} } from 'partita/mapping'; import type { Collection, Ref } from 'partita/orm';`;

/** Saves a line in the classes of a test. */
export const ID = '@Id() @GeneratedValue() id!: number;';

/** Maps the classes of `app/Model.ts`, which gets its imports on its first line, and the mapping files beside it. */
export async function mapModel(source, { files = {}, ...options } = {}) {
  const project = createProject({ 'app/Model.ts': `${IMPORTS} ${dedent(source)}`, ...files });
  const compiled = await mapping.compileMapping({
    reflector: new Reflector({ projectDir: project.dir, roots: { App: 'app' } }),
    sources: ['attribute', 'yml', 'xml', 'ts'].map((type) => ({ type, directory: project.path('app') })),
    ...options,
  });
  return mapping.MetadataRegistry.load(compiled);
}

/** The message of a mapping's error, with short paths and class names. */
export async function faultOf(source, options) {
  const { message } = await errorOf(mapModel(source, options));
  return message.replace(/var\/tests\/project-\w+\/app\//g, '').replaceAll('App\\Model#', '');
}

/** Metadata as plain data, without the places and files that it came from. */
export function comparable(registry) {
  const text = JSON.stringify(registry.all, (key, value) =>
    key === 'location' || key === 'reference' ? undefined : value,
  );
  return JSON.parse(text).toSorted((left, right) => left.name.localeCompare(right.name));
}

export function columnsOf({ fields }) {
  return Object.fromEntries(Object.values(fields).map(({ name, column }) => [name, column]));
}

export function namesOf(columns) {
  return columns.map(({ name }) => name);
}
