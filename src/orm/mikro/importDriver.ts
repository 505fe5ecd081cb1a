import type { AbstractSqlDriver, MikroORM, Options, SqlEntityManager } from '@mikro-orm/sql';
import { OrmError } from '../OrmError.ts';

export type NativeOrm = MikroORM<AbstractSqlDriver, SqlEntityManager>;

/** Makes MikroORM instances for one platform. Nothing of it is imported before. */
export async function importDriver(
  name: 'sqlite' | 'postgresql' | 'mysql' | 'mariadb',
): Promise<(options: Partial<Options>) => NativeOrm> {
  const specifier = `@mikro-orm/${name}`;
  try {
    const driver = (await import(specifier)) as { MikroORM: new (options: Partial<Options>) => NativeOrm };
    return (options) =>
      new driver.MikroORM({
        entities: [],
        ensureDatabase: false,
        ...options,
        discovery: { warnWhenNoEntities: false, inferDefaultValues: false, ...options.discovery },
      });
  } catch (cause) {
    if ((cause as { code?: unknown }).code !== 'ERR_MODULE_NOT_FOUND') {
      throw cause;
    }
    const message = `The driver for ${name} is not installed. Run: npm install --save-exact ${specifier}@7.2.5`;
    throw new OrmError('invalid_connection', message, { cause });
  }
}
