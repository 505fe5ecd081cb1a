import { Migration, Migrator } from '@mikro-orm/migrations';
import type { MigrationTable } from '../../migrations/MigrationTable.ts';
import type { NativeOrm } from '../importDriver.ts';

export interface NativeStep {
  readonly version: string;
  readonly direction: 'up' | 'down';
  readonly transactional: boolean;
  work(): Promise<void>;
}

/**
 * Has MikroORM's migrator run one step, unless the table shows that it is done, and note it there in the same
 * transaction. Tells whether it ran.
 */
export async function runMigration(orm: NativeOrm, table: MigrationTable, step: NativeStep): Promise<boolean> {
  class Step extends Migration {
    override isTransactional = (): boolean => step.transactional;
    override up = step.work;
    override down = step.work;
  }

  class StepMigrator extends Migrator {
    /** It would create the database and a table of its own. */
    protected override async init(): Promise<void> {}

    protected override createStorage(): never {
      return {
        executed: async () => [...(await table.read()).keys()],
        logMigration: ({ name }: { name: string }) => table.add(name),
        unlogMigration: ({ name }: { name: string }) => table.remove(name),
        getMigrationName: (name: string) => name,
      } as never;
    }
  }

  // Its preamble would change the character set of a pooled session.
  Object.assign(orm.driver.getPlatform().getSchemaHelper()!, { getSchemaBeginning: () => '' });
  orm.config.set('migrations', {
    migrationsList: [{ name: step.version, class: Step }],
    transactional: true,
    allOrNothing: false,
    disableForeignKeys: false,
    snapshot: false,
    silent: true,
  });
  return (await new StepMigrator(orm.em)[step.direction]({ migrations: [step.version] })).length > 0;
}
