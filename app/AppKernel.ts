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
  registerBundles(): Bundle[] {
    return [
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
  }
}
