import { afterAll, beforeAll, expect, test } from 'vitest';
import { createProject, errorOf } from '../../support/project.ts';

let project;
let assets;

beforeAll(async () => {
  const vite = {
    'src/main.ts': { file: 'assets/main-1.js', css: ['assets/main-2.css'], imports: ['_shared.js'] },
    '_shared.js': { file: 'assets/shared-3.js', css: ['assets/shared-4.css'], imports: ['src/main.ts'] },
  };
  project = createProject(
    {
      'config/config.yml': `
        framework:
            assets:
                version: 7
                packages:
                    images: { base_path: img, version_format: 'v%%2$s/%%1$s' }
                    plain: { version: ~ }
                    cdn: { base_urls: ['https://a.example.com/', 'https://b.example.com'] }
                    hashed: { version_strategy: content_hash }
                    vite: { json_manifest_path: web/public/build/.vite/manifest.json, strict_mode: true }
                    flat: { json_manifest_path: web/public/flat.json }
                    unbuilt: { json_manifest_path: web/public/none.json }
      `,
      'web/secret.txt': 'secret',
      'web/public/site.css': 'a {}',
      'web/public/flat.json': '\uFEFF{"app.css": "/build/app.9.css"}',
      'web/public/build/.vite/manifest.json': JSON.stringify(vite),
    },
    { keep: true },
  );
  assets = await (await project.boot({ debug: true })).container.get('assets');
});
afterAll(() => project.remove());

test.each([
  ['site.css', undefined, '/site.css?7'],
  ['/font.svg?a=1#id', undefined, '/font.svg?7&a=1#id'],
  ['https://example.com/a.js', undefined, 'https://example.com/a.js'],
  ['logo.png', 'images', '/img/v7/logo.png'],
  ['site.css', 'plain', '/site.css'],
  ['../secret.txt', 'hashed', '/../secret.txt'],
  ['src/main.ts', 'vite', '/build/assets/main-1.js'],
  ['app.css', 'flat', '/build/app.9.css'],
  ['other.css', 'flat', '/other.css'],
])('%s in the package %s is %s', (path, name, url) => {
  expect(assets.url(path, name)).toBe(url);
});

test('files are spread over the base URLs', () => {
  const hosts = Array.from({ length: 20 }, (_, index) =>
    assets.url(`${index}.js`, 'cdn').replace(`/${index}.js?7`, ''),
  );
  expect(new Set(hosts)).toEqual(new Set(['https://a.example.com', 'https://b.example.com']));
});

test('in debug, the content hash follows the file', () => {
  const before = assets.url('site.css', 'hashed');
  project.write({ 'web/public/site.css': 'a { color: red }' });
  expect(before).toMatch(/^\/site.css\?v=[\da-f]{12}$/);
  expect(assets.url('site.css', 'hashed')).not.toBe(before);
});

test('an entry of Vite has the style sheets of its imports, then its own', () => {
  expect(assets.styles('src/main.ts', 'vite')).toEqual(['/build/assets/shared-4.css', '/build/assets/main-2.css']);
});

test('what is missing gets an error with the fix', () => {
  expect(() => assets.url('src/mian.ts', 'vite')).toThrow('Did you mean "src/main.ts"?');
  expect(() => assets.url('a', 'image')).toThrow('Did you mean "images"?');
  expect(() => assets.url('a', 'unbuilt')).toThrow('Build the assets first');
});

test('two ways of versioning are refused at boot', async () => {
  const other = createProject({
    'config/config.yml': 'framework: { assets: { version: 1, version_strategy: content_hash } }',
  });
  expect((await errorOf(other.boot())).message).toContain('only one of version');
});
