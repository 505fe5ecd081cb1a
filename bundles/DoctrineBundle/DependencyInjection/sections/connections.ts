import { join } from 'node:path';
import { dynamic } from 'partita/config';
import { type ContainerBuilder, type Reference, service } from 'partita/dependency-injection';
import { z } from 'zod';
import { RunSqlCommand } from '../../Command/RunSqlCommand.ts';
import { aliasByType } from '../aliasByType.ts';
import { subclassAt } from '../configPlaces.ts';
import { defineSection } from '../Section.ts';

const CONNECTION = 'partita/orm#Connection';

const text = z.union([z.string(), z.number().transform(String)]).nullish();
const size = dynamic(z.int().nonnegative()).optional();

function sqlLoggerOf(container: ContainerBuilder, name: string): Reference {
  const id = `doctrine.dbal.${name}_connection.logger`;
  container
    .register(id)
    .setFactory('DoctrineBundle\\createSqlLogger')
    .setArguments([service('logger.doctrine'), name])
    .addTag('logger', { channel: 'doctrine' });
  return service(id);
}

export default defineSection({
  keys: {
    connection: {
      url: z.string().optional().describe('sqlite:, postgresql: or mysql:. With no keys at all, a SQLite file in var.'),
      driver: z.string().optional().describe('pdo_sqlite, pdo_pgsql or pdo_mysql, when there is no URL.'),
      host: text,
      port: dynamic(z.int().positive()).nullish(),
      user: text,
      password: text,
      dbname: text,
      path: z.string().optional().describe('The SQLite file.'),
      memory: dynamic(z.boolean()).optional().describe('Keeps a SQLite database in memory.'),
      unix_socket: z.string().optional(),
      charset: z.string().optional(),
      options: z.record(z.string(), z.unknown()).optional().describe('Passed on to the database client.'),
      pool: z.object({ min: size, max: size }).optional(),
      lock_timeout: dynamic(z.number().positive())
        .optional()
        .describe('The seconds to wait for a lock or a connection.'),
      logging: z.boolean().optional().describe('Logs every statement. By default, in debug mode.'),
    },
    dbal: {
      types: z
        .record(z.string(), z.union([z.string(), z.object({ class: z.string() }).transform((type) => type.class)]))
        .default({})
        .describe('Custom column types: the class for each name.'),
    },
  },
  load({ dbal, connections }, container) {
    const types = Object.fromEntries(
      Object.entries(dbal.types).map(([name, className]) => {
        const typeClass = subclassAt(container, ['dbal', 'types', name], className, 'Type');
        container.register(`doctrine.dbal.type.${name}`, typeClass).autowirable = false;
        return [name, service(`doctrine.dbal.type.${name}`)];
      }),
    );
    container.setParameter('doctrine.dbal.types', Object.keys(types));
    for (const { name, id, config, options } of connections) {
      const { logging = container.getParameter('kernel.debug'), ...keys } = config;
      const target = Object.fromEntries(
        Object.entries(keys).filter(([, value]) => value !== null && value !== undefined),
      );
      if (target.url === undefined && target.driver === undefined) {
        const file = `${name === 'default' ? '' : `${name}_`}${container.getParameter<string>('kernel.environment')}.sqlite`;
        const isUnset = ['host', 'dbname', 'path', 'memory', 'unix_socket'].every((key) => !(key in target));
        Object.assign(
          target,
          isUnset && { driver: 'pdo_sqlite', path: join(container.getParameter('kernel.var_dir'), file) },
        );
      }
      Object.assign(options, { name, types, logger: logging ? sqlLoggerOf(container, name) : undefined });
      container
        .register(id, CONNECTION)
        .setArguments([target, options])
        .setPublic()
        .addTag('doctrine.connection', { connection: name });
    }
    container.setParameter('doctrine.connections', Object.fromEntries(connections.map(({ name, id }) => [name, id])));
    aliasByType(container, CONNECTION, connections);
    container.setAlias('database_connection', connections[0]!.id, { public: true });
    container.register('console.command.doctrine_query_sql', RunSqlCommand);
  },
});
