import { load } from 'cheerio';
import { runCommand } from 'partita/framework-bundle';
import { runInScope } from 'partita/scope';
import { afterAll, expect, test } from 'vitest';
import { Post } from '../../app/Entity/Post.ts';
import { User } from '../../app/Entity/User.ts';
import { startDemo } from '../support/demo.ts';

const { kernel, url, stop } = await startDemo();
afterAll(stop);

async function textsAt(path, selector) {
  const $ = load(await (await fetch(url + path)).text());
  return $(selector)
    .toArray()
    .map((element) => $(element).text().trim());
}

test('the home page shows the posts that the column of the application marks', async () => {
  expect(await textsAt('/', '.summary h3')).toEqual([
    'Entities that a bundle ships',
    'Autowiring without decorators',
    'One scope for each request',
  ]);
});

test('the blog is paged, with authors', async () => {
  expect(await textsAt('/blog', '.summary .author')).toEqual([
    'Demo Editor',
    'Demo Author',
    'Demo Editor',
    'Demo Author',
    'Demo Editor',
  ]);
  expect(await textsAt('/blog/3', '.summary h2')).toEqual(['Commands are services', 'Inside an Express app']);
  expect(await textsAt('/blog/2', '.pages > *')).toEqual(['Newer', 'Page 2 of 3', 'Older']);
});

test('a post shows its text as text', async () => {
  expect(await textsAt('/blog/text-stays-text-b-even-here-b-in-cafe', 'h1')).toEqual([
    'Text stays text: <b>even here</b> & in café',
  ]);
});

test.each([
  ['/blog/tag/config', ['Errors that name the fix', 'Clearing the cache under load']],
  ['/blog/search?q=PAGINATOR+rows', ['Paging a joined query']],
  ['/blog/search?q=%25', []],
  ["/blog/search?q='+OR+1=1", []],
])('%s lists its posts', async (path, titles) => {
  expect(await textsAt(path, '.summary h2')).toEqual(titles);
});

test.each([
  '/blog/4',
  '/blog/0',
  '/blog/99999999999999999999',
  '/blog/no-such-post',
  '/blog/tag/none',
  '/blog/search?page=1.5',
])('%s is a 404', async (path) => {
  expect((await fetch(url + path)).status).toBe(404);
});

test('the API gives the fields that are opted in, and no others', async () => {
  const { items, total } = await (await fetch(`${url}/api/posts`)).json();
  expect([total, items[0]]).toEqual([
    12,
    {
      id: expect.any(Number),
      title: 'Entities that a bundle ships',
      slug: 'entities-that-a-bundle-ships',
      summary: expect.any(String),
      publishedAt: expect.stringMatching(/^\d{4}-/),
      author: { displayName: 'Demo Editor' },
      category: { name: 'Data' },
      tags: [{ name: 'bundles' }, { name: 'doctrine' }],
    },
  ]);
});

test("the bundle's own query returns the application's classes", async () => {
  const manager = await kernel.container.get('doctrine.orm.entity_manager');
  const post = await runInScope(() =>
    manager.getRepository('BlogBundle:Post').published().setMaxResults(1).getQuery().getSingleResult(),
  );
  expect([post.constructor, post.author.constructor]).toEqual([Post, User]);
});

test('the migrations give the schema that the mapping describes', async () => {
  expect(await runCommand(kernel, 'doctrine:schema:validate')).toMatchObject({ exitCode: 0 });
});
