import { DoctrineBundle } from 'partita/doctrine-bundle';
import { Bundle } from 'partita/http-kernel';

/** User accounts. The application extends the mapped superclass `User`. */
export class UserBundle extends Bundle {
  override getDependencies(): Array<new () => Bundle> {
    return [DoctrineBundle];
  }
}
