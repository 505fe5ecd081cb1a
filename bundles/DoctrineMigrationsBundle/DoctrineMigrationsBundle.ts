import { DoctrineBundle } from 'partita/doctrine-bundle';
import { Bundle } from 'partita/http-kernel';

/** Keeps the database in step with the code, through the migrations of the application and of its bundles. */
export class DoctrineMigrationsBundle extends Bundle {
  override getDependencies(): ReadonlyArray<new () => Bundle> {
    return [DoctrineBundle];
  }
}
