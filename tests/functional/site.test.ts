import { runCommand } from 'partita/framework-bundle';
import { Client } from 'partita/testing';
import { afterAll, describe, expect, test } from 'vitest';
import { logIn, startDemo } from '../support/demo.ts';

const { kernel, stop } = await startDemo({ env: { APP_DEBUG: '0' } });
afterAll(stop);

const visitor = new Client(kernel);
const [author, editor] = [await logIn(kernel, 'author@example.com'), await logIn(kernel, 'editor@example.com')];

describe('in French', () => {
  test.each([
    ['/', '/fr', 'Des bundles que votre application complète'],
    ['/blog/2', '/fr/blog/2', 'Notes sur Partita'],
    ['/blog/tag/twig', '/fr/blog/tag/twig', 'Étiquette « twig »'],
    ['/blog/search?q=paginator', '/fr/blog/search?q=paginator', 'Un résultat'],
    ['/blog/no-such-post', '/fr/blog/no-such-post', 'Erreur 404'],
    ['/admin/posts/new', '/fr/admin/posts/new', 'Nouvel article'],
  ])('%s is at %s, and each links to the other', async (english, french, heading) => {
    await author.get(english);
    const page = await author.clickLink('Français');
    expect([page.request.requestUri, page.$('html').attr('lang'), page.text('h1')]).toEqual([french, 'fr', heading]);
    const leaving = page.$('a:not([href^="/fr"])').toArray();
    expect(leaving.map((link) => link.attribs.href)).toEqual([english]);
  });

  test('so is the page for an address with no route', async () => {
    expect(await visitor.get('/fr/rien')).toHaveText('Il n’y a pas de page à cette adresse.');
  });

  test('a login, a failed one and a logout all stay in French', async () => {
    const client = new Client(kernel);
    expect(await client.get('/fr/admin/posts')).toRedirectTo('/fr/login');
    const send = (_password) => client.submitForm('main form', { _username: 'author@example.com', _password });
    expect(await send('wrong')).toRedirectTo('/fr/login');
    expect(await send('partita-demo')).toRedirectTo('/fr/admin/posts');
    expect(await client.clickLink('Déconnexion')).toRedirectTo('/fr');
    expect(client).toHaveText('.menu', 'Connexion');
  });

  test.each(['en', 'fr'])('no message of the application or the blog is missing in %s', async (locale) => {
    for (const bundle of ['', 'BlogBundle']) {
      const { exitCode, stdout } = await runCommand(kernel, `debug:translation ${locale} ${bundle} --only-missing`);
      expect(exitCode, stdout).toBe(0);
    }
  });
});

describe('the application overrides', () => {
  test('a template: the login page names the demo accounts', async () => {
    expect((await visitor.get('/login')).texts('main code')).toEqual([
      'partita-demo',
      'editor@example.com',
      'author@example.com',
    ]);
  });

  test('a form: only editors can feature a post', async () => {
    expect(await author.get('/admin/posts/new')).not.toHaveField('post[featured]');
    await editor.get('/admin/posts/new');
    await editor.submitForm('Save', { post: { title: 'Front', summary: 'x', content: 'x', featured: true } });
    expect(await visitor.get('/')).toHaveText('.summary h3', 'Front');
  });

  test('a controller: a search for a hash tag leads to its page', async () => {
    expect(await visitor.get('/blog/search?q=%23Twig')).toRedirectTo('/blog/tag/twig');
    expect(await visitor.get('/blog/search?q=%23none')).toHaveText('h1', 'No results');
  });

  test('a service: backticks mark code, and what is in them stays text', async () => {
    await author.get('/admin/posts/new');
    const page = await author.submitForm('Save', { post: { title: 'x', summary: 'x', content: '`<b>` `a\nb`' } });
    expect(page.$('.content').html()).toBe('<p><code>&lt;b&gt;</code> `a<br>b`</p>');
  });

  test('a translation: the title of the blog, and no other message', async () => {
    expect((await visitor.get('/blog')).texts('h1, .recent h2')).toEqual(['Notes on Partita', 'Recent posts']);
  });
});

test('the menu follows the login', async () => {
  expect((await visitor.get('/')).texts('.menu a')).toEqual(['Blog', 'API', 'Log in']);
  expect((await author.get('/')).texts('.menu a')).toEqual(['Blog', 'Write', 'Profile', 'Log out']);
});

test('an account that the console makes can log in and write', async () => {
  const { exitCode, stderr } = await runCommand(
    kernel,
    'user:create new@example.com --password partita-demo --set displayName=New -n',
  );
  expect(exitCode, stderr).toBe(0);
  expect(await (await logIn(kernel, 'new@example.com')).get('/admin/posts/new')).toHaveText('h1', 'New post');
});
