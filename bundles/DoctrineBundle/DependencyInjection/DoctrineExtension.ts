import { isDeepStrictEqual } from 'node:util';
import { findFiles, validateConfig } from 'partita/config';
import { type ContainerBuilder, Extension } from 'partita/dependency-injection';
import { didYouMean, importModule, isPlainObject } from 'partita/support';
import { z } from 'zod';
import { configError } from './configPlaces.ts';
import type { DoctrineConfig, Section } from './Section.ts';

type Values = Record<string, unknown>;

const files = findFiles('sections', import.meta.dirname).filter((file) => /(?<!\.d)\.[jt]s$/.test(file));
const sections = await Promise.all(files.map(async (file) => (await importModule(file)).default as Section));

function keysOf(level: keyof Section['keys']): z.ZodRawShape {
  return Object.assign({}, ...sections.map(({ keys }) => keys[level])) as z.ZodRawShape;
}

const name = z.string().regex(/^[A-Za-z]\w*$/, 'a name has letters, digits and underscores');
const connection = z.object(keysOf('connection'));
const manager = z.object({
  connection: z.string().optional().describe('The name of its connection. By default, the default one.'),
  ...keysOf('manager'),
});
const schema = z.object({
  dbal: z.object({
    ...connection.shape,
    default_connection: name.optional().describe('By default "default", or else the first one.'),
    connections: z.record(name, connection).default({}).describe('Several connections, by name.'),
    ...keysOf('dbal'),
  }),
  orm: z.object({
    ...manager.shape,
    default_entity_manager: name.optional().describe('By default "default", or else the first one.'),
    entity_managers: z.record(name, manager).default({}).describe('Several entity managers, by name.'),
    ...keysOf('orm'),
  }),
});

/** What stands directly under `dbal` or `orm` belongs to the default one, so a bundle can configure that. */
function withShortForm(member: z.ZodObject, short: Values, own: Values | undefined): Values {
  const defaults = validateConfig(member, {}, '');
  const entries = Object.keys(member.shape).map((key) => {
    const [shared, written] = [short[key], own?.[key]];
    if (own === undefined || isDeepStrictEqual(written, defaults[key])) {
      return [key, shared];
    }
    const isAdded = isPlainObject(shared) && isPlainObject(written) && !isDeepStrictEqual(shared, defaults[key]);
    return [key, isAdded ? { ...shared, ...written } : written];
  });
  return Object.fromEntries(entries) as Values;
}

/** Joins the sections, each of which adds keys and services of its own. */
export class DoctrineExtension extends Extension<z.output<typeof schema>> {
  override schema = schema;

  override async load({ dbal, orm }: z.output<typeof schema>, container: ContainerBuilder): Promise<void> {
    container.resources.addGlob('sections', import.meta.dirname).forEach((file) => container.resources.addFile(file));
    const check = (chosen: string, names: readonly string[], ...path: string[]): string => {
      if (!names.includes(chosen)) {
        const hint = didYouMean(chosen, names) || ` There are: ${names.join(', ')}.`;
        throw configError(container, path, `"${chosen}" is not defined.${hint}`);
      }
      return chosen;
    };
    const spellOut = (
      member: z.ZodObject,
      short: Values,
      all: Record<string, Values>,
      path: [string, string],
    ): Map<string, Values> => {
      const names = Object.keys(all);
      const first =
        (short[path[1]] as string | undefined) ?? (names.includes('default') ? 'default' : (names[0] ?? 'default'));
      check(first, names.length === 0 ? [first] : names, ...path);
      const others = Object.entries(all).filter(([other]) => other !== first);
      return new Map([[first, withShortForm(member, short, all[first])], ...others]);
    };
    const connections = spellOut(connection, dbal, dbal.connections, ['dbal', 'default_connection']);
    const managers = spellOut(manager, orm, orm.entity_managers, ['orm', 'default_entity_manager']);
    const connectionNames = [...connections.keys()];
    const config: DoctrineConfig<Values, Values, Values, Values> = {
      dbal,
      orm,
      connections: [...connections].map(([name, config]) => ({
        name,
        id: `doctrine.dbal.${name}_connection`,
        config,
        options: {},
      })),
      managers: [...managers].map(([name, config]) => ({
        name,
        id: `doctrine.orm.${name}_entity_manager`,
        config,
        options: {},
        connection: check(
          String(config.connection ?? connectionNames[0]),
          connectionNames,
          'orm',
          'entity_managers',
          name,
          'connection',
        ),
      })),
    };
    for (const section of sections) {
      await section.load(config, container);
    }
  }
}
