import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { ContainerBuilder } from 'partita/dependency-injection';
import { type Bundle, Kernel } from 'partita/http-kernel';
import { PROJECT, readEntryPoints } from './entryPoints.ts';

/** Those that boot only once an application has completed their entities. */
const FEATURE_BUNDLES = ['UserBundle', 'BlogBundle', 'MenuBundle'];

/** Gives `look` the container of an empty project in `dev` that has the package's bundles, before it is compiled. */
export async function inspectBundles<T>(
  which: 'all' | 'wiring',
  look: (container: ContainerBuilder) => T | Promise<T>,
): Promise<T> {
  const bundles: Bundle[] = [];
  for (const { specifier, names } of readEntryPoints()) {
    const name = [...names.keys()].find((exported) => /.Bundle$/.test(exported));
    if (name !== undefined && (which === 'all' || !FEATURE_BUNDLES.includes(name))) {
      const module = (await import(specifier)) as Record<string, new () => Bundle>;
      bundles.push(new module[name]!());
    }
  }
  class EmptyKernel extends Kernel {
    registerBundles(): Bundle[] {
      return bundles;
    }

    override async registerContainerConfiguration(): Promise<void> {}
  }
  // Inside the checkout, where it can import the package.
  mkdirSync(join(PROJECT, 'var'), { recursive: true });
  const projectDir = realpathSync(mkdtempSync(join(PROJECT, 'var/api-')));
  try {
    const kernel = new EmptyKernel({ projectDir, varDir: join(projectDir, 'var'), environment: 'dev', debug: true });
    return await look(await kernel.createContainerBuilder());
  } finally {
    rmSync(projectDir, { recursive: true, force: true });
  }
}
