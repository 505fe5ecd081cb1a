import { hash } from 'node:crypto';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { afterAll, afterEach, describe, expect, test } from 'vitest';
import { png } from '../../support/images.ts';
import { createZine, startZine } from './zine.ts';

const project = createZine();
const zine = await startZine(project);
const { visitor, reader, author, rival, editor, root, write } = zine;
const pictures = project.path('pictures');
const covers = () => (existsSync(pictures) ? readdirSync(pictures) : []);
const image = (name = 'cover.png') => new File([png()], name, { type: 'image/png' });
const editPathOf = (page) => page.$('a[href$="/edit"]').attr('href');

afterEach(async () => {
  await zine.clear();
  rmSync(pictures, { recursive: true, force: true });
});
afterAll(() => zine.stop().then(project.remove));

describe('the editor', () => {
  test('changes a post and its tags, and keeps its address and its date', async () => {
    await write({ title: 'First', tags: ['a', 'b'] });
    const [before] = await zine.query('SELECT p.publishedAt FROM BlogBundle:Post p');
    await author.clickLink('Edit this post');
    const page = await author.submitForm('Save', { post: { title: 'Second', tags: ['', 'b', 'c'] } });
    expect(page).toRedirectTo('/zine/first', 303);
    expect(page.texts('.flash, h1, .post .tags a')).toEqual(['The post is saved.', 'Second', 'b', 'c']);
    expect(await zine.query('SELECT p.publishedAt FROM BlogBundle:Post p')).toEqual([before]);
  });

  test.each([
    ['#post_title_errors', { title: ' ' }],
    ['#post_title_errors', { title: 'x'.repeat(141) }],
    ['#post_publishedAt_errors', { publishedAt: 'soon' }],
    ['#post_tags_1_errors', { tags: ['fine', 'x'.repeat(41)] }],
    ['#post_tags_0_errors', { tags: ['İ'.repeat(40)] }],
    ['#post_tags_errors', { tags: [...'abcdefghijk'] }],
  ])('shows %s, and stores nothing', async (errors, fields) => {
    const page = await write({ tags: ['new'], coverFile: image(), ...fields });
    expect(page).toHaveStatus(422);
    expect(page).toHaveElement(errors);
    const stored = [await zine.query('SELECT p FROM BlogBundle:Post p'), await zine.query('SELECT t FROM Tag t')];
    expect([...stored, covers()]).toEqual([[], [], []]);
  });

  test('gives no post an address that another post or route has', async () => {
    const { routes } = await zine.kernel.container.get('router');
    const words = [...routes.values()].flatMap(({ path }) => path.match(/^\/zine\/([^{/]+)/)?.[1] ?? []);
    expect(words).toContain('search');
    for (const title of [...words, '2', 'Same', 'same', '???', '日本語']) {
      expect((await write({ title })).text('.post h1')).toBe(title);
      expect(await author.get(`${author.page.url.pathname}/comment`)).toHaveText('.post h1', title);
    }
  });

  test('keeps what was typed when another request makes the same tag at the same moment', async () => {
    const { eventManager, connection } = zine.manager;
    const overtake = () => {
      eventManager.removeEventListener('onFlush', overtake);
      return connection.executeStatement("INSERT INTO blog_tag (name, slug, name_hash) VALUES ('race', 'race', ?)", [
        hash('sha256', 'race'),
      ]);
    };
    eventManager.addEventListener('onFlush', overtake, -1000);
    expect(await write({ title: 'Kept', tags: ['race'], coverFile: image() })).toHaveText('[role=alert]', 'Save again');
    expect(covers()).toEqual([]);
    expect((await author.submitForm('Save')).texts('h1, .post .tags a')).toEqual(['Kept', 'race']);
  });

  test('deletes a post with its comments and its cover, but not without the token', async () => {
    await write({ coverFile: image(), tags: ['a'] });
    await author.submitForm('Post the comment', { 'Your comment': 'Mine' });
    await author.get('/admin/posts');
    await author.clickLink('Delete');
    expect(await author.submitForm('Delete', {}, { extra: { 'form[_token]': 'forged' } })).toHaveStatus(422);
    expect(await author.submitForm('Delete')).toHaveText('There are no posts here yet.');
    expect([await zine.query('SELECT c FROM BlogBundle:Comment c'), covers()]).toEqual([[], []]);
  });
});

describe('a cover', () => {
  test('gets a name of ours, and is served as nothing but an image', async () => {
    const url = (await write({ coverFile: image('../evil.html') })).$('.cover').attr('src');
    expect(covers()).toEqual([expect.stringMatching(/^[\da-f-]{36}\.png$/)]);
    const page = await visitor.get(url);
    expect(page.bytes).toEqual(png());
    expect(page).toHaveHeader('content-type', 'image/png');
    expect(page).toHaveHeader('x-content-type-options', 'nosniff');
    expect(page).toHaveHeader('content-security-policy', /sandbox/);
    expect(await visitor.get('/zine/covers/..%2Fconfig%2Fconfig.yml')).toHaveStatus(404);
  });

  test.each([
    ['HTML', '<script>alert(1)</script>'],
    ['SVG', '<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>'],
    ['too large', Buffer.concat([png(), Buffer.alloc(2000)])],
  ])('that is %s is refused', async (_what, content) => {
    const page = await write({ coverFile: new File([content], 'cover.png', { type: 'image/png' }) });
    expect(page).toHaveElement('#post_coverFile_errors');
    expect(covers()).toEqual([]);
  });

  test('stays until it is replaced or removed, and its file goes with it', async () => {
    const path = editPathOf(await write({ coverFile: image() }));
    const save = async (post) => (await author.get(path), await author.submitForm('Save', { post }), covers());
    const first = covers();
    expect(await save({ title: 'Other' })).toEqual(first);
    const second = await save({ coverFile: image() });
    expect([second.length, second[0] === first[0]]).toEqual([1, false]);
    expect(await save({ removeCover: true })).toEqual([]);
    expect(author.page).not.toHaveElement('.cover');
  });
});

describe('the voter', () => {
  test('lets authors change only their own posts, and editors all', async () => {
    const edit = editPathOf(await write({ title: 'Mine' }));
    await write({ title: 'Theirs' }, rival);
    const paths = [edit, edit.replace('edit', 'delete'), '/admin/posts', '/admin/posts/new', '/admin/categories'];
    const statuses = {};
    for (const [name, client] of Object.entries({ visitor, reader, rival, author, editor, root })) {
      const pages = await Promise.all(paths.map((path) => client.get(path, { followRedirects: false })));
      statuses[name] = pages.map(({ status }) => status).join(' ');
    }
    expect(statuses).toEqual({
      visitor: '302 302 302 302 302',
      reader: '403 403 403 403 403',
      rival: '403 403 200 200 403',
      author: '200 200 200 200 403',
      editor: '200 200 200 200 200',
      // It has the role, but is no entity that could sign a post.
      root: '200 200 200 403 200',
    });
    expect((await rival.get('/admin/posts')).texts('.name')).toEqual(['Theirs']);
    expect((await editor.get('/admin/posts')).texts('.name')).toEqual(['Theirs', 'Mine']);
  });

  test("refuses a valid form that is sent to another author's post", async () => {
    const edit = editPathOf(await write({ title: 'Mine' }));
    const _token = (await rival.get('/admin/posts/new')).$('#post__token').val();
    const form = { post: { title: 'Taken', summary: 'x', content: 'x', _token } };
    expect(await rival.post(edit, { form })).toHaveStatus(403);
    expect(await visitor.get('/zine/mine')).toHaveText('h1', 'Mine');
  });
});

describe('a comment', () => {
  const comment = async (client, text) => {
    await client.get('/zine/a-title');
    return client.submitForm('Post the comment', { 'Your comment': text });
  };

  test('needs a login and a text, and is shown as text', async () => {
    await write({});
    await visitor.get('/zine/a-title');
    expect(await visitor.clickLink('Log in to comment')).toRedirectTo('/sign-in');
    expect(await comment(reader, ' ')).toHaveElement('#comment_content_errors');
    expect(reader).toHaveText('No comments yet');
    expect((await comment(reader, '<b>Hi</b>')).texts('.comments :is(h2, .author, .text)')).toEqual([
      'One comment',
      '@reader',
      '<b>Hi</b>',
    ]);
  });

  test('that is sent twice in a row is stored once', async () => {
    await write({});
    await comment(reader, 'Thanks');
    expect((await comment(reader, 'Thanks')).texts('.comments .text')).toEqual(['Thanks']);
    expect((await comment(editor, 'Thanks')).texts('.comments .text')).toEqual(['Thanks', 'Thanks']);
  });

  test("is deleted by its writer, the post's author or an editor", async () => {
    await write({});
    const path = (await comment(reader, 'Spam')).$('.comments a[href$="/delete"]').attr('href');
    const pages = await Promise.all([rival, reader, author, editor].map((client) => client.get(path)));
    expect(pages.map(({ status }) => status)).toEqual([403, 200, 200, 200]);
    expect(await author.submitForm('Delete')).toHaveText('No comments yet');
  });

  test('is refused after ten in a minute', async () => {
    await write({});
    await rival.get('/zine/a-title');
    for (let count = 0; count < 10; count++) {
      await rival.submitForm('Post the comment', { 'Your comment': 'Again' });
    }
    expect(await rival.submitForm('Post the comment', { 'Your comment': 'Again' })).toHaveStatus(429);
  });
});

test('a category has a name of its own, can be renamed, and leaves its posts behind', async () => {
  await zine.addCategory('News');
  expect(await zine.addCategory('News')).toHaveElement('#category_name_errors');
  await write({ category: 'News' });
  await editor.clickLink('Edit');
  await editor.submitForm('Save', { Name: 'Olds' });
  expect(await visitor.get('/zine/category/news')).toHaveText('h1', 'Olds');
  await editor.clickLink('Delete');
  await editor.submitForm('Delete');
  expect((await visitor.get('/zine')).texts('.summary a')).toEqual(['A title']);
});
