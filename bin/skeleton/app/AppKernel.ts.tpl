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
    // Imported here, so that production does not load them.
    if (this.environment === 'dev' || this.environment === 'test') {
      const { WebProfilerBundle } = await import('partita/web-profiler-bundle');
      bundles.push(new WebProfilerBundle());
    }
    if (this.environment === 'dev') {
      const { MakerBundle } = await import('partita/maker-bundle');
      bundles.push(new MakerBundle());
    }
    return bundles;
  }
}
