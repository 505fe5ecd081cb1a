import type { Assets } from 'partita/framework-bundle';
import { AsTwigFunction } from '../attributes.ts';

/** URLs of public files. */
export class AssetFunctions {
  constructor(private readonly assets: Assets) {}

  @AsTwigFunction('asset')
  url(path: unknown, packageName?: string | null): string {
    return this.assets.url(String(path ?? ''), packageName ?? undefined);
  }

  @AsTwigFunction('absolute_url')
  absoluteUrl(path: unknown): string {
    return this.assets.absoluteUrl(String(path ?? ''));
  }

  @AsTwigFunction('asset_version')
  version(path: unknown, packageName?: string | null): string {
    return this.assets.version(String(path ?? ''), packageName ?? undefined);
  }

  @AsTwigFunction('asset_styles')
  styles(entry: unknown, packageName?: string | null): string[] {
    return this.assets.styles(String(entry ?? ''), packageName ?? undefined);
  }
}
