import { parseXml } from '@rgrove/parse-xml';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { PLATFORMS } from '../../support/databases.ts';
import { createZine, startZine } from './zine.ts';

const project = createZine();
afterAll(project.remove);

describe.each(PLATFORMS)('a blog with authors of its own on %s', (platform) => {
  let zine;
  const titlesAt = async (path) => (await zine.visitor.get(path)).texts('.summary h2');

  beforeAll(async () => {
    zine = await startZine(project, platform);
    await zine.addCategory('Drinks');
    await zine.addCategory('Plans');
    const posts = [
      { title: 'Thé vert', tags: ['Thé', 'hot'], category: 'Drinks', content: '100% <b>leaf</b>\u0001\n\nand\nwater' },
      { title: 'Coffee', tags: ['HOT ', 'hot', 'c/c++'], category: 'Drinks' },
      { title: 'The rest', tags: ['the', 'hot', 'thé'], summary: 'Éclairs' },
      { title: 'Water 💧' },
    ];
    for (const [day, post] of posts.entries()) {
      expect(await zine.write({ ...post, publishedAt: `2020-01-0${day + 1}T12:00` })).toBeSuccessful();
    }
    await zine.write({ title: 'Secret', tags: ['hot', 'later'], category: 'Plans', publishedAt: '2999-01-01T00:00' });
    return zine.stop;
  });

  test('the list is paged, newest first and with authors', async () => {
    expect(await titlesAt('/zine')).toEqual(['Water 💧', 'The rest']);
    const page = await zine.visitor.clickLink('Older');
    expect(page.texts('.summary :is(h2, .author)')).toEqual(['Coffee', '@author', 'Thé vert', '@author']);
    expect(await zine.visitor.get('/zine/3')).toHaveStatus(404);
  });

  test('tags are shared whatever their case, and differ by their accents', async () => {
    const tags = await zine.query('SELECT t.name, t.slug FROM BlogBundle:Tag t ORDER BY t.slug');
    expect(tags.map(Object.values)).toEqual([
      ['c/c++', 'c-c'],
      ['hot', 'hot'],
      ['later', 'later'],
      ['thé', 'the'],
      ['the', 'the-1'],
    ]);
  });

  test.each([
    ['/zine/tag/hot', ['The rest', 'Coffee']],
    ['/zine/tag/hot/2', ['Thé vert']],
    ['/zine/category/drinks', ['Coffee', 'Thé vert']],
    ['/zine/search?q=LEAF+vert', ['Thé vert']],
    ['/zine/search?q=%C3%A9clairs', ['The rest']],
    ['/zine/search?q=%25', ['Thé vert']],
    ['/zine/search?q=_', []],
    ['/zine/search?q=coffee%00', ['Coffee']],
    ['/zine/search?q=text&page=2', ['Coffee']],
  ])('%s lists its posts', async (path, titles) => {
    expect([await titlesAt(path), zine.visitor.page.status]).toEqual([titles, 200]);
  });

  test.each(['/zine/%00', '/zine/tag/%00', '/zine/category/none', '/zine/comments/99999999999/delete'])(
    '%s is a 404',
    async (path) => {
      expect(await zine.reader.get(path)).toHaveStatus(404);
    },
  );

  test('the sidebar has the recent posts, the categories and the most used tags', async () => {
    expect((await zine.visitor.get('/zine')).texts('.sidebar li')).toEqual([
      'Water 💧',
      'The rest',
      'Drinks 2',
      'hot',
      'thé',
    ]);
  });

  test('a post is shown as text in paragraphs, and reading it starts no session', async () => {
    const page = await zine.visitor.get('/zine/the-vert');
    expect(page.$('.content').html()).toBe('<p>100% &lt;b&gt;leaf&lt;/b&gt;\u0001</p>\n<p>and<br>water</p>');
    expect(page).not.toHaveHeader('set-cookie');
  });

  test('a scheduled post shows nowhere, but to those who may edit it', async () => {
    for (const path of ['', '/tag/later', '/category/plans', '/search?q=secre', '/feed.atom']) {
      expect((await zine.visitor.get(`/zine${path}`)).body).not.toContain('Secret');
    }
    const statuses = [];
    for (const name of ['visitor', 'rival', 'author', 'editor']) {
      statuses.push((await zine[name].get('/zine/secret')).status);
    }
    expect(statuses).toEqual([404, 404, 200, 200]);
    expect(await zine.rival.get('/zine/secret/comment', { followRedirects: false })).toHaveStatus(404);
  });

  test('the feed is well-formed Atom, whatever a post holds', async () => {
    await zine.write({ title: 'A & \u0002<B>', content: '<i>', tags: ['"x"'], publishedAt: '2021-01-01T00:00' });
    const page = await zine.visitor.get('/zine/feed.atom');
    expect(parseXml(page.body).root.name).toBe('feed');
    expect(page).toHaveHeader('content-type', 'application/atom+xml; charset=utf-8');
    expect(page).toHaveHeader('cache-control', /s-maxage=90/);
    expect(page.texts('entry > title')).toEqual(['A & \uFFFD<B>', 'Water 💧', 'The rest']);
    expect([page.text('entry > id'), page.text('published'), page.text('content')]).toEqual([
      'http://localhost/zine/a-b',
      '2021-01-01T00:00:00+00:00',
      '<p>&lt;i&gt;</p>',
    ]);
  });

  test('the longest text is stored whole, and a NUL is refused on its field', async () => {
    const content = '💧'.repeat(100_000);
    expect((await zine.write({ title: 'Long', content })).text('.content')).toBe(content);
    expect(await zine.write({ title: 'a\0b' })).toHaveElement('#post_title_errors');
    expect(await zine.write({ tags: ['a\0b'] })).toHaveElement('#post_tags_0_errors');
  });
});
