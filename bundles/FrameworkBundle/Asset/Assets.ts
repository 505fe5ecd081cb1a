import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { crc32 } from 'node:zlib';
import type { RequestStack } from 'partita/http-foundation';
import { decodeLeniently, didYouMean, displayPath } from 'partita/support';
import { AssetError } from './AssetError.ts';
import { FileDigests } from './FileDigests.ts';
import { type Manifest, type ManifestEntry, readManifest } from './readManifest.ts';

/** One set of assets, with its own place and versioning. */
export interface AssetPackage {
  readonly basePath: string;
  readonly baseUrls: readonly string[];
  readonly version: string | undefined;
  readonly versionFormat: string | undefined;
  readonly hashesContent: boolean;
  readonly manifest: string | undefined;
  readonly isStrict: boolean;
}

const ABSOLUTE_URL = /^(?:[a-z][a-z\d+.-]*:|\/\/)/i;

/** Gives the URLs of public files, with their versions. */
export class Assets {
  readonly #hashes: FileDigests<string>;
  readonly #manifests: FileDigests<Manifest>;

  /** @internal The default package is under `''`. */
  constructor(
    private readonly packages: Readonly<Record<string, AssetPackage>>,
    private readonly publicDir: string | null,
    private readonly defaultUri: string | null,
    debug: boolean,
    private readonly requests: RequestStack,
  ) {
    this.#hashes = new FileDigests(debug, (file) =>
      createHash('sha256').update(readFileSync(file)).digest('hex').slice(0, 12),
    );
    this.#manifests = new FileDigests(debug, (file) => readManifest(file, publicDir));
  }

  /** The URL of a file. A path that starts with `/` gets no base path, and a whole URL stays as it is. */
  url(path: string, packageName = ''): string {
    const settings = this.#package(packageName);
    if (ABSOLUTE_URL.test(path)) {
      return path;
    }
    const [, file = '', suffix = ''] = /^([^?#]*)(.*)$/s.exec(path)!;
    const versioned =
      settings.manifest === undefined
        ? this.#withVersion(file, suffix, settings)
        : (this.#entry(file, settings)?.file ?? file) + suffix;
    return this.#place(versioned, settings);
  }

  /** The version of a file: the configured one, the hash of its content, its built path, or `''`. */
  version(path: string, packageName = ''): string {
    const settings = this.#package(packageName);
    return (
      (settings.manifest === undefined ? this.#versionOf(path, settings) : this.#entry(path, settings)?.file) ?? ''
    );
  }

  /** The URLs of the style sheets that an entry of a Vite manifest needs, with those of its imports first. */
  styles(entry: string, packageName = ''): string[] {
    const settings = this.#package(packageName);
    const seen = new Set<ManifestEntry>();
    const collect = (key: string): string[] => {
      const found = this.#entry(key, settings);
      return found === undefined || seen.size === seen.add(found).size
        ? []
        : [...found.imports.flatMap(collect), ...found.styles];
    };
    return [...new Set(collect(entry))].map((file) => this.#place(file, settings));
  }

  /** Resolves a path against the current request, or outside one against the router's default URI. */
  absoluteUrl(path: string): string {
    const base = this.requests.current?.uri ?? (this.defaultUri || 'http://localhost').replace(/\/?$/, '/');
    return ABSOLUTE_URL.test(path) ? path : new URL(path.replaceAll(/[\\\s]/g, encodeURIComponent), base).href;
  }

  #package(name: string): AssetPackage {
    if (!Object.hasOwn(this.packages, name)) {
      const advice =
        didYouMean(name, Object.keys(this.packages).filter(Boolean)) || ' Add it under framework.assets.packages.';
      throw new AssetError('unknown_package', `There is no asset package "${name}".${advice}`);
    }
    return this.packages[name]!;
  }

  #entry(path: string, { manifest: file, isStrict }: AssetPackage): ManifestEntry | undefined {
    const manifest = file === undefined ? undefined : this.#manifests.get(file);
    if (manifest === undefined) {
      const problem =
        file === undefined
          ? 'No manifest is configured. Set framework.assets.json_manifest_path.'
          : `The asset manifest ${displayPath(file)} does not exist. Build the assets first.`;
      throw new AssetError('invalid_manifest', problem);
    }
    const entry = manifest.get(path) ?? manifest.get(path.replace(/^\//, ''));
    if (entry === undefined && isStrict) {
      throw new AssetError(
        'asset_not_found',
        `"${path}" is not in ${displayPath(file!)}.${didYouMean(path, manifest.keys())}`,
      );
    }
    return entry;
  }

  #versionOf(path: string, settings: AssetPackage): string | undefined {
    if (!settings.hashesContent) {
      return settings.version;
    }
    // Rooted first, so that no ".." leaves the public folder.
    const inside = posix.join(
      '/',
      path.startsWith('/') ? '' : settings.basePath,
      decodeLeniently(path).replaceAll('\\', '/'),
    );
    const hash = this.publicDir === null ? undefined : this.#hashes.get(join(this.publicDir, inside));
    if (hash === undefined && settings.isStrict) {
      throw new AssetError('asset_not_found', `There is no file ${inside.slice(1)} in the public folder.`);
    }
    return hash;
  }

  #withVersion(file: string, suffix: string, settings: AssetPackage): string {
    const version = this.#versionOf(file, settings);
    if (!version) {
      return file + suffix;
    }
    const values = [file.replace(/^\//, ''), encodeURIComponent(version)];
    let next = 0;
    const format = settings.versionFormat ?? (settings.hashesContent ? '%s?v=%s' : '%s?%s');
    const versioned = format.replaceAll(
      /%(?:([12])\$)?s/g,
      (_, position?: string) => values[position ? Number(position) - 1 : next++] ?? '',
    );
    return (
      (file.startsWith('/') ? '/' : '') + versioned + (versioned.includes('?') ? suffix.replace(/^\?/, '&') : suffix)
    );
  }

  #place(path: string, { basePath, baseUrls }: AssetPackage): string {
    if (ABSOLUTE_URL.test(path)) {
      return path;
    }
    const request = this.requests.current;
    const rooted = path.startsWith('/') ? path : `${posix.join('/', basePath, '/')}${path}`;
    const secure = request?.isSecure ? baseUrls.filter((url) => !url.startsWith('http:')) : [];
    const urls = secure.length > 0 ? secure : baseUrls.filter(Boolean);
    if (urls.length > 0) {
      // One file always comes from one host, so that browsers cache it once.
      return urls[crc32(rooted) % urls.length]!.replace(/\/$/, '') + rooted;
    }
    const mount = request?.basePath ?? (this.defaultUri ? new URL(this.defaultUri).pathname.replace(/\/$/, '') : '');
    return path.startsWith('/') ? path : mount + rooted;
  }
}
