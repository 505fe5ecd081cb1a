import { Kernel } from 'partita';
import { DoctrineBundle } from 'partita/doctrine-bundle';
import { FrameworkBundle } from 'partita/framework-bundle';
import { SecurityBundle } from 'partita/security-bundle';
import { TwigBundle } from 'partita/twig-bundle';

export class AppKernel extends Kernel {
  registerBundles() {
    return [new FrameworkBundle(), new TwigBundle(), new DoctrineBundle(), new SecurityBundle()];
  }
}
