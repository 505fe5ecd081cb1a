import { dirname } from 'node:path';
import { DoctrineBundle } from 'partita/doctrine-bundle';
import { FrameworkBundle } from 'partita/framework-bundle';
import { type Bundle, Kernel, type KernelOptions } from 'partita/http-kernel';
import { MakerBundle } from 'partita/maker-bundle';
import { __BUNDLE__ } from '../../src/index.ts';

/** A small application around the bundle. Its config is in tests/config, and `App\` is this folder. */
export class TestKernel extends Kernel {
  constructor(options: KernelOptions = {}) {
    super({ ...options, projectDir: dirname(import.meta.dirname) });
  }

  registerBundles(): Bundle[] {
    const bundles: Bundle[] = [new FrameworkBundle(), new DoctrineBundle(), new __BUNDLE__()];
    if (this.environment === 'dev') {
      bundles.push(new MakerBundle());
    }
    return bundles;
  }
}
