import { AsTwigFunction } from '../attributes.ts';

/** The service `assets`. */
interface Assets {
  url(path: string, packageName?: string): string;
  version(path: string, packageName?: string): string;
  styles(entry: string, packageName?: string): string[];
  absoluteUrl(path: string): string;
}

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
