import { DoctrineBundle } from 'partita/doctrine-bundle';
import { Bundle } from 'partita/http-kernel';
import { TwigBundle } from 'partita/twig-bundle';

/** Menus that are kept in the database. The application extends the mapped superclasses `Menu` and `Group`. */
export class MenuBundle extends Bundle {
  override getDependencies(): Array<new () => Bundle> {
    return [TwigBundle, DoctrineBundle];
  }
}
