import { DoctrineBundle } from 'partita/doctrine-bundle';
import { Bundle } from 'partita/http-kernel';
import { SecurityBundle } from 'partita/security-bundle';
import { TwigBundle } from 'partita/twig-bundle';

/** A blog. The application extends `Post` and `Comment`, and its users are an entity that is an `AuthorInterface`. */
export class BlogBundle extends Bundle {
  override getDependencies(): Array<new () => Bundle> {
    return [DoctrineBundle, TwigBundle, SecurityBundle];
  }
}
