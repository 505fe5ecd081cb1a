import { DoctrineBundle } from 'partita/doctrine-bundle';
import { Bundle } from 'partita/http-kernel';
import { SecurityBundle } from 'partita/security-bundle';
import { TwigBundle } from 'partita/twig-bundle';

/** Accounts, with their pages, mails and commands. The application extends the mapped superclass `User`. */
export class UserBundle extends Bundle {
  override getDependencies(): Array<new () => Bundle> {
    return [TwigBundle, DoctrineBundle, SecurityBundle];
  }
}
