import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { dumpRouteTypes, loadRoutes } from 'partita/routing';
import { expect, test } from 'vitest';
import { createProject, REPOSITORY } from '../support/project.ts';

const table = await loadRoutes({
  home: { path: '/' },
  blog_index: { path: '/blog/{page?1}' },
  blog_show: { path: '/{_locale}/blog/{slug}', host: '{site}.example.com' },
  "it's": { path: { en: '/about/{who}', nl: '/over/{who}' } },
  post: { alias: 'blog_show' },
});

const PRELUDE = `
  import type { RouteArguments, RouteName, Router } from 'partita/routing';
  declare const router: Router;
  declare const anyName: string;
  function link<Name extends RouteName>(name: Name, ...rest: RouteArguments<Name>): string {
    return router.generate(name, ...rest);
  }
`;

/** What tsc says of the code. A line after @ts-expect-error that has no error is an error itself. */
function check(code, types) {
  const project = createProject({
    'tsconfig.json': JSON.stringify({ extends: join(REPOSITORY, 'tsconfig.json'), include: ['*.ts', 'var/types'] }),
    'main.ts': PRELUDE + code,
    ...(types && { 'var/types/routes.d.ts': types }),
  });
  return new Promise((resolve) => {
    const tsc = join(REPOSITORY, 'node_modules/.bin/tsc');
    execFile(tsc, ['-p', project.dir], (error, output) => resolve(output || (error?.message ?? '')));
  });
}

test('with the types file, a missing parameter is a type error and an unknown name is not', async () => {
  const code = `
    router.generate('home');
    router.generate('blog_index');
    router.generate('blog_index', { page: 2, sort: ['date'] }, 'url');
    link('blog_show', { site: 'www', slug: 'hello', _fragment: 'top' });
    link('from_another_bundle', { id: 1 });
    link(anyName);
    // @ts-expect-error
    router.generate('blog_show', {});
    // @ts-expect-error
    router.generate('blog_show');
    // @ts-expect-error
    link('blog_show', { slug: 'hello' });
    // @ts-expect-error
    link('post', { site: 'www', slug: undefined });
    // @ts-expect-error
    link("it's", { who: { id: 1 } });
    // @ts-expect-error
    link('home', {}, 'absolute');
  `;
  expect(await check(code, dumpRouteTypes(table))).toBe('');
});

test('with strict names, an unknown name is a type error', async () => {
  const code = `
    link('home');
    // @ts-expect-error
    link('hmoe');
  `;
  expect(await check(code, dumpRouteTypes(table, { strictNames: true }))).toBe('');
});

test('without the types file, any name and parameters pass', async () => {
  expect(await check(`link('blog_show'); router.generate(anyName, { a: 1 }, 'url');`)).toBe('');
});
