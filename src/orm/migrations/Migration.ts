import type { Schema } from '../schema/changes/Schema.ts';

/** One step in the history of a database. */
export abstract class Migration {
  /** Shown when it runs, and by `doctrine:migrations:status`. */
  readonly description: string = '';
  /** The connection whose database it changes. By default, that of the default entity manager. */
  readonly connection?: string;
  /** Turn it off for statements that cannot run in a transaction. */
  readonly transactional: boolean = true;

  /** Lists the changes. It may be called any number of times, so work that has an effect belongs in `schema.run()`. */
  abstract up(schema: Schema): void;

  /** Lists the changes that undo `up()`. Without it the migration cannot be reverted. */
  down?(schema: Schema): void;
}
