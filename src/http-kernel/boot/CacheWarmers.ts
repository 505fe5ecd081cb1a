import type { ServiceLocator } from '../../dependency-injection/index.ts';
import { runInScope } from '../../scope/index.ts';
import type { CacheWarmerInterface } from '../CacheWarmerInterface.ts';

/** Runs the services tagged `kernel.cache_warmer`, highest priority first. */
export class CacheWarmers {
  constructor(
    private readonly warmers: ServiceLocator<CacheWarmerInterface>,
    private readonly required: readonly string[],
  ) {}

  async warmUp(which: 'all' | 'required'): Promise<void> {
    for (const id of this.warmers.keys.filter((id) => which === 'all' || this.required.includes(id))) {
      await runInScope(async () => (await this.warmers.get(id)).warmUp());
    }
  }
}
