import { runInScope } from 'partita/scope';
import { PasswordHasher } from 'partita/security';
import { Client } from 'partita/testing';
import { afterAll, expect, test } from 'vitest';
import { User } from '../../app/Entity/User.ts';
import { logIn, startDemo } from '../support/demo.ts';

const { kernel, url, stop } = await startDemo({ environment: 'prod' });
afterAll(stop);

const manager = await kernel.container.get('doctrine.orm.entity_manager');
const sql = (statement, values) => runInScope(() => manager.connection.executeStatement(statement, values));
const password = await new PasswordHasher().hash('partita-demo');

async function join(displayName) {
  const email = `${displayName}@example.org`;
  await runInScope(async () => {
    manager.persist(Object.assign(new User(), { email, displayName, password, confirmedAt: new Date() }));
    await manager.flush();
  });
  return logIn(kernel, email);
}

const [visitor, first, second] = [new Client(kernel), await join('first'), await join('second')];

test('the demo accounts have no password, and are refused even where the database has one', async () => {
  const stored = await runInScope(() => manager.getRepository(User).findOneBy({ email: 'editor@example.com' }));
  expect([stored.password, stored.enabled]).toEqual([null, false]);
  await sql('UPDATE user_account SET password = ?, enabled = ?', [password, true]);
  const client = await logIn(kernel, 'editor@example.com');
  expect(client).toHaveElement('[role=alert]');
  expect(client).not.toHaveText('partita-demo');
});

test('the sidebar comes from the cache, in each language, while the page around it does not', async () => {
  const titlesAt = async (path) =>
    (await first.get(path)).texts('.summary:first-of-type h2, .recent :is(h2, li:first-child)');
  await visitor.get('/blog');
  await sql("UPDATE blog_post SET title = 'Changed by SQL' WHERE slug = 'entities-that-a-bundle-ships'");
  expect(await titlesAt('/blog')).toEqual(['Changed by SQL', 'Recent posts', 'Entities that a bundle ships']);
  expect(await titlesAt('/fr/blog')).toEqual(['Changed by SQL', 'Articles récents', 'Changed by SQL']);
});

test('a new post, a change of its tags, a comment and its deletion each show at once', async () => {
  const showing = async (text) => {
    const pages = await Promise.all(['/blog/3', '/blog/feed.atom', '/api/posts'].map((path) => visitor.get(path)));
    return pages.map(({ body }) => body.includes(text));
  };
  expect(await showing('Hot news')).toEqual([false, false, false]);
  await first.get('/admin/posts/new');
  await first.submitForm('Save', { post: { title: 'Hot news', summary: 'x', content: 'x' } });
  expect(first).toHaveText('.recent', 'Hot news');
  expect(await showing('Hot news')).toEqual([true, true, true]);

  await first.clickLink('Edit this post');
  await first.submitForm('Save', { post: { tags: ['zebra'] } });
  expect(await showing('zebra')).toEqual([true, true, true]);
  await first.clickLink('Edit this post');
  await first.submitForm('Save', { post: { tags: [''] } });
  expect(await showing('zebra')).toEqual([false, false, false]);

  expect(await first.submitForm('Post the comment', { 'Your comment': 'Mine' })).toHaveText('.comments .text', 'Mine');
  expect(await visitor.get('/blog/hot-news')).toHaveText('.comments .text', 'Mine');

  await first.get('/admin/posts');
  await first.clickLink('Delete');
  await first.submitForm('Delete');
  expect(await showing('Hot news')).toEqual([false, false, false]);
});

test('two users and a visitor, interleaved, each get their own page', async () => {
  const look = async (client) => {
    const [post, profile] = await Promise.all([client.get('/blog/overriding-a-bundle'), client.get('/profile')]);
    expect(post).toHaveHeader('cache-control', /private/);
    return [post.texts('.menu a').at(-1), post.$('textarea').length, profile.$('[name$="[displayName]"]').val()];
  };
  for (let round = 0; round < 3; round++) {
    expect(await Promise.all([first, visitor, second].map(look))).toEqual([
      ['Log out', 1, 'first'],
      ['Log in', 0, undefined],
      ['Log out', 1, 'second'],
    ]);
  }
});

test.each(['/_mail', '/_fragment', '/.env', '/config/security.yml'])('%s is not served', async (path) => {
  expect((await fetch(url + path)).status).toBe(404);
});

test('a page with a menu opens from a link whose tracking parameter is not UTF-8', async () => {
  expect(await visitor.get('/?utm_campaign=%E9t%E9')).toHaveStatus(200);
});
