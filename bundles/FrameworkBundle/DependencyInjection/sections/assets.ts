import { resolve } from 'node:path';
import { dynamic } from 'partita/config';
import { param } from 'partita/dependency-injection';
import { z } from 'zod';
import { type AssetPackage, Assets } from '../../Asset/Assets.ts';
import { defineSection } from '../Section.ts';

const baseUrl = dynamic(
  z.string().regex(/^(?:https?:)?\/\/./, 'expected a URL that starts with https://, http:// or //'),
);

const assetPackage = z.object({
  base_path: z.string().optional().describe('The folder of the files, below the public folder or the base URL.'),
  base_urls: z
    .union([baseUrl, z.array(baseUrl)])
    .optional()
    .describe('Where the files are served from, such as a CDN.'),
  version: z.union([z.string(), z.number()]).nullable().optional().describe('One version for all files.'),
  version_format: z.string().optional().describe('How the path and the version are joined: "%%s?v=%%s".'),
  version_strategy: z.enum(['content_hash']).optional().describe('content_hash versions each file by its content.'),
  json_manifest_path: z.string().optional().describe("A manifest of built files, flat or Vite's."),
  strict_mode: z
    .boolean()
    .optional()
    .describe('Whether a file that the manifest or the public folder lacks is an error.'),
});

type PackageConfig = z.output<typeof assetPackage>;

const ONE_WAY = 'expected only one of version, version_strategy and json_manifest_path';

function waysOfVersioning({ version, version_strategy, json_manifest_path }: PackageConfig): number {
  return [version, version_strategy, json_manifest_path].filter((value) => value !== undefined).length;
}

/** A package that says nothing of versions has those of the default package. */
function describePackage(own: PackageConfig, defaults: PackageConfig, projectDir: string): AssetPackage {
  const { version, version_strategy, json_manifest_path } = waysOfVersioning(own) > 0 ? own : defaults;
  return {
    basePath: own.base_path ?? '',
    baseUrls: [own.base_urls ?? []].flat(),
    version: version?.toString(),
    versionFormat: own.version_format ?? defaults.version_format,
    hashesContent: version_strategy === 'content_hash',
    manifest: json_manifest_path === undefined ? undefined : resolve(projectDir, json_manifest_path),
    isStrict: own.strict_mode ?? defaults.strict_mode ?? false,
  };
}

export default defineSection({
  keys: {
    assets: assetPackage
      .extend({
        packages: z
          .record(
            z.string(),
            assetPackage.refine((own) => waysOfVersioning(own) < 2, ONE_WAY),
          )
          .default({}),
      })
      .refine((own) => waysOfVersioning(own) < 2, ONE_WAY),
  },
  load(config, container) {
    const { assets, router } = config as typeof config & { router: { default_uri?: string | null } };
    const packages = Object.entries({ '': assets, ...assets.packages }).map(([name, own]) => [
      name,
      describePackage(own, assets, container.projectDir),
    ]);
    container
      .register('assets', Assets)
      .setArguments([
        Object.fromEntries(packages),
        param('kernel.public_dir'),
        router.default_uri ?? null,
        param('kernel.debug'),
      ]);
  },
});
