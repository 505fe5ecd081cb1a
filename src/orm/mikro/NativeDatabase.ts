import type { AbstractSqlConnection } from '@mikro-orm/sql';
import type { Driver } from '../drivers/Driver.ts';

export type Dialect = Awaited<ReturnType<AbstractSqlConnection['createKyselyDialect']>>;

export interface NativeDatabase {
  readonly driver: Driver;
  /** How MikroORM writes SQL for the platform. */
  dialect(): Promise<Dialect>;
  close(): Promise<void>;
}
