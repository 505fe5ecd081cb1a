import { type Bundle, Kernel } from 'partita';
import { DoctrineBundle } from 'partita/doctrine-bundle';
import { DoctrineMigrationsBundle } from 'partita/doctrine-migrations-bundle';
import { FrameworkBundle } from 'partita/framework-bundle';
import { SecurityBundle } from 'partita/security-bundle';
import { TwigBundle } from 'partita/twig-bundle';

export class AppKernel extends Kernel {
  async registerBundles(): Promise<Bundle[]> {
    const bundles: Bundle[] = [
      new FrameworkBundle(),
      new TwigBundle(),
      new DoctrineBundle(),
      new DoctrineMigrationsBundle(),
      new SecurityBundle(),
    ];
    return bundles;
  }
}
