import { type Bundle, Kernel } from 'partita';
import { BlogBundle } from 'partita/blog-bundle';
import { DoctrineBundle } from 'partita/doctrine-bundle';
import { DoctrineMigrationsBundle } from 'partita/doctrine-migrations-bundle';
import { FrameworkBundle } from 'partita/framework-bundle';
import { MenuBundle } from 'partita/menu-bundle';
import { SecurityBundle } from 'partita/security-bundle';
import { TwigBundle } from 'partita/twig-bundle';
import { UserBundle } from 'partita/user-bundle';
import { SiteBlogBundle } from './SiteBlogBundle/SiteBlogBundle.ts';

export class AppKernel extends Kernel {
  async registerBundles(): Promise<Bundle[]> {
    const bundles: Bundle[] = [
      new FrameworkBundle(),
      new TwigBundle(),
      new DoctrineBundle(),
      new DoctrineMigrationsBundle(),
      new SecurityBundle(),
      new UserBundle(),
      new MenuBundle(),
      new BlogBundle(),
      new SiteBlogBundle(),
    ];
    if (this.environment === 'dev') {
      const { MakerBundle } = await import('partita/maker-bundle');
      const { WebProfilerBundle } = await import('partita/web-profiler-bundle');
      bundles.push(new MakerBundle(), new WebProfilerBundle());
    }
    return bundles;
  }
}
