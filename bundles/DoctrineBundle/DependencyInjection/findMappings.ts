import { existsSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import type { ContainerBuilder } from 'partita/dependency-injection';
import { ResourceLocator } from 'partita/http-kernel';
import type { MappingSource } from 'partita/mapping';
import { didYouMean, displayPath } from 'partita/support';
import { z } from 'zod';
import { configError } from './configPlaces.ts';
import type { Member } from './Section.ts';

export type FolderSource = Extract<MappingSource, { directory: string }>;

const FORMATS = {
  attribute: 'attribute',
  annotation: 'attribute',
  yml: 'yml',
  yaml: 'yml',
  xml: 'xml',
  ts: 'ts',
} as const;
const FILE_FORMATS = ['yml', 'xml', 'ts'] as const;

const mapping = z.object({
  type: z
    .enum(Object.keys(FORMATS) as Array<keyof typeof FORMATS>)
    .optional()
    .describe('By default, every format.'),
  dir: z.string().optional().describe('Relative to the bundle. By default Entity and Resources/config/doctrine.'),
  prefix: z.string().optional().describe('The namespace of the classes. By default that of the Entity folder.'),
  alias: z.string().regex(/^\w+$/).optional().describe('What stands before the colon in "Alias:Post".'),
  is_bundle: z.boolean().optional().describe('With false, "dir" is relative to the project.'),
});

export const mappingsSchema = z
  .record(z.string(), z.union([z.null(), z.literal(false), mapping]))
  .default({})
  .describe('By the name of a bundle, "App", or any name with a "dir". false leaves a bundle out.');

type Manager = Member<{ auto_mapping?: boolean | undefined; mappings: z.output<typeof mappingsSchema> }>;

interface Found {
  readonly sources: FolderSource[];
  readonly aliases: Record<string, string>;
}

/** The folder of each bundle and of the application. */
function homesOf(container: ContainerBuilder): Map<string, string> {
  const bundles = container.getParameter<Array<{ name: string; path: string }>>('kernel.bundles');
  return new Map([
    ...bundles.map(({ name, path }) => [name, path] as const),
    ['App', ResourceLocator.of(container).appDir],
  ]);
}

function namespaceOf(container: ContainerBuilder, directory: string): string | undefined {
  const [root, path] =
    [...container.reflector.roots]
      .filter(([, path]) => (directory + sep).startsWith(path + sep))
      .sort(([, left], [, right]) => right.length - left.length)[0] ?? [];
  return path && [root, ...relative(path, directory).split(sep)].filter(Boolean).join('\\');
}

function addMapping(container: ContainerBuilder, found: Found, path: string[], config: z.output<typeof mapping>): void {
  const name = path.at(-1)!;
  const homes = homesOf(container);
  const home = config.is_bundle === false ? undefined : homes.get(name);
  if (home === undefined && (config.dir === undefined || config.is_bundle)) {
    const hint = didYouMean(name, homes.keys()) || ' Register the bundle, or set "dir".';
    throw configError(container, path, `there is no bundle "${name}".${hint}`);
  }
  const dir = config.dir && resolve(name === 'App' ? container.projectDir : (home ?? container.projectDir), config.dir);
  if (dir !== undefined && !existsSync(dir)) {
    throw configError(container, [...path, 'dir'], `the folder ${displayPath(dir)} does not exist.`);
  }
  for (const type of config.type === undefined ? (['attribute', ...FILE_FORMATS] as const) : [FORMATS[config.type]]) {
    const directory = dir ?? join(home!, type === 'attribute' ? 'Entity' : 'Resources/config/doctrine');
    found.sources.push({ type, directory });
  }
  const hasClasses =
    dir !== undefined && (config.type === undefined ? home === undefined : FORMATS[config.type] === 'attribute');
  const prefix =
    config.prefix ?? (hasClasses ? namespaceOf(container, dir) : homes.has(name) ? `${name}\\Entity` : undefined);
  for (const alias of prefix === undefined ? [] : [name, config.alias ?? name]) {
    found.aliases[alias] = prefix!.replace(/^\\|\\$/g, '');
  }
}

/** The folders and the aliases of each manager. `auto_mapping` takes the bundles that no manager names. */
export function findMappings(container: ContainerBuilder, managers: readonly Manager[]): Map<string, Found> {
  const named = managers.flatMap(({ config }) => Object.keys(config.mappings));
  const [automatic, second] = managers.filter(({ config }) => config.auto_mapping);
  if (second !== undefined) {
    const problem = `only one manager may have it, and "${automatic!.name}" does. List this one's "mappings".`;
    throw configError(container, ['orm', 'entity_managers', second.name, 'auto_mapping'], problem);
  }
  const listsNothing = managers.every(({ config }) => Object.values(config.mappings).every((entry) => entry === false));
  const taker = automatic ?? (listsNothing && managers[0]!.config.auto_mapping !== false ? managers[0] : undefined);
  return new Map(
    managers.map((manager) => {
      const found: Found = { sources: [], aliases: {} };
      const rest = manager === taker ? [...homesOf(container).keys()].filter((name) => !named.includes(name)) : [];
      for (const name of [...rest, ...Object.keys(manager.config.mappings)]) {
        const config = manager.config.mappings[name] ?? {};
        const path = ['orm', 'entity_managers', manager.name, 'mappings', name];
        // A name that is switched off is still checked.
        addMapping(container, config === false ? { sources: [], aliases: {} } : found, path, config || {});
      }
      return [manager.name, found];
    }),
  );
}
