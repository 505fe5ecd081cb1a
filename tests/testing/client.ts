import { Client } from 'partita/testing';
import { beforeAll, describe, expect, test } from 'vitest';
import { errorOf } from '../support/project.ts';

const FORM = `
  <form method="post" action="/echo">
    <input type="hidden" name="_token" value="t&amp;1">
    <label for="title">Title</label> <input id="title" name="post[title]" value="Old">
    <label>Body <textarea name="post[body]">
one
two</textarea></label>
    <select name="size"><option disabled>?<option value="s">Small<option value="l">Large<option disabled>Huge</select>
    <select name="tags[]" multiple><option selected>a<option>b<option>c</select>
    <input type="hidden" name="public" value="0"><input type="checkbox" name="public" value="1" checked>
    <input type="checkbox" name="days[]" value="mon"><label><input type="checkbox" name="days[]" value="tue">Tuesday</label>
    <input type="radio" name="tea" value="green" checked><label><input type="radio" name="tea" value="black">Black</label>
    <fieldset disabled><input name="locked" value="x"></fieldset>
    <input type="file" name="lost" disabled>
    <button type="button">Preview</button>
    <button name="action" value="save"> Save </button>
    <input type="submit" name="draft" value="Keep" formaction="/echo/draft" formmethod="get">
    <button disabled>Wait</button>
  </form>
  <form id="upload" method="post" action="/echo" enctype="multipart/form-data">
    <input type="file" name="photos[]" multiple><input type="file" name="cover">
  </form>
  <input form="upload" name="note" value="é"><button form="upload">Upload</button>
  <div id="second"><form method="post" action="/echo/second"><input type="file" name="f"><button>Save</button></form></div>`;

/** The tests of the client and the matchers. They change no service, so they share one kernel. */
export function describeClient(site) {
  let kernel;
  beforeAll(() => void (kernel = site.kernel({})));

  async function open(html, query = {}, options = {}) {
    const client = new Client(kernel, options);
    await client.get('/show/page', { query: { html, ...query } });
    return client;
  }
  const redirect = (location, status = 302) => ({ query: { status, headers: { location } } });
  const failure = async (work) => (await errorOf(work)).message;

  describe('the client', () => {
    test('reads a page by selectors', async () => {
      const { page } = await open('<h1>A <b>b</b>\n c<script>x()</script></h1><ul><li>1<li>2</ul>');
      expect([page.text('h1'), page.texts('li'), page.text(), page.$('b').length]).toEqual([
        'A b c',
        ['1', '2'],
        'A b c 1 2',
        1,
      ]);
      expect(await failure(() => page.text('h2'))).toContain('Nothing matches "h2"');
      expect(await failure(() => page.json())).toContain('not JSON');
    });

    test('reads a page in the charset that it names', async () => {
      expect((await new Client(kernel).get('/latin')).text()).toBe('é');
    });

    test('keeps cookies by path, domain, scheme and lifetime', async () => {
      const cookies = [
        'a=1; Path=/',
        'b=x%20y; Path=/echo/deep; Max-Age=60',
        'c=3; Path=/; Secure',
        'd=4; Path=/; Domain=shop.test',
        'e=5; Path=/; Domain=other.test',
        'f=6',
        'g=7; Path=/; Expires=Thu, 01 Jan 1970 00:00:00 GMT',
      ];
      const client = await open('', { headers: { 'set-cookie': cookies } }, { baseUrl: 'https://shop.test' });
      const sent = async (url) => (await client.get(url)).json().cookie;
      expect(await sent('/echo/deep/er')).toBe('b=x%20y; a=1; c=3; d=4');
      expect(await sent('/echo/deeper')).toBe('a=1; c=3; d=4');
      expect(await sent('http://shop.test/echo')).toBe('a=1; d=4');
      expect(await sent('https://www.shop.test/echo')).toBe('d=4');
      client.cookies.clearSessionCookies();
      expect([client.cookies.names, client.cookies.get('b')]).toEqual([['b'], 'x y']);
    });

    test.each([
      [302, 'GET', {}],
      [303, 'GET', {}],
      [307, 'POST', { a: '1' }],
    ])('follows a %i after a POST with a %s', async (status, method, form) => {
      const page = await new Client(kernel).post('/show', { ...redirect('/echo', status), form: { a: 1 } });
      expect(page.json()).toEqual({ method, form, uri: '/echo', files: [] });
      expect(page).toRedirectTo('/echo', status);
    });

    test('stops at a redirect that leaves the site, when told to, and in a loop', async () => {
      const client = new Client(kernel, { followRedirects: false });
      expect(await client.get('/show', redirect('/echo'))).toHaveStatus(302);
      expect(await client.followRedirect()).toHaveStatus(200);
      expect(await failure(client.followRedirect())).toContain('no redirect');
      expect(await new Client(kernel).get('/show', redirect('https://pay.test/'))).toHaveStatus(302);
      expect((await errorOf(new Client(kernel).get('/loop'))).code).toBe('too_many_redirects');
    });

    test('clicks a link by its text or its image, relative to the page', async () => {
      const html = '<a href="../echo/1">Next  page</a><nav><a href="/echo/2"><img alt="Next page"></a></nav>';
      const first = (await (await open(html)).clickLink('Next page')).json();
      expect(first).toMatchObject({ uri: '/echo/1', referer: expect.stringContaining('/show/page') });
      expect((await (await open(html)).clickLink(/next/i, { within: 'nav' })).json().uri).toBe('/echo/2');
      expect(await failure((await open(html)).clickLink('Next pag'))).toContain('Did you mean "Next page"');
    });

    test('sends a form as a browser would', async () => {
      expect((await (await open(FORM)).submitForm('Save')).json().form).toEqual({
        _token: 't&1',
        post: { title: 'Old', body: 'one\r\ntwo' },
        size: 's',
        tags: ['a'],
        public: '1',
        tea: 'green',
        action: 'save',
      });
    });

    test('fills fields by name, nesting and label', async () => {
      const values = {
        Title: 'É & 2',
        post: { body: 5 },
        size: 'Large',
        tags: ['b', 'c'],
        public: false,
        Tuesday: true,
        Black: true,
      };
      const page = await (
        await open(FORM)
      ).submitForm('action', values, { extra: { _token: 'forged', more: { a: 1 } } });
      expect(page.json().form).toEqual({
        _token: 'forged',
        post: { title: 'É & 2', body: '5' },
        size: 'l',
        tags: ['b', 'c'],
        public: '0',
        days: ['tue'],
        tea: 'black',
        action: 'save',
        more: { a: '1' },
      });
    });

    test('lets the button or the place choose the form and its target', async () => {
      const { method, uri } = (await (await open(FORM)).submitForm('Keep')).json();
      expect([method, uri]).toEqual(['GET', expect.stringMatching(/^\/echo\/draft\?_token=t%261&.*&draft=Keep$/)]);
      expect((await (await open(FORM)).submitForm('Save', {}, { within: '#second' })).json().uri).toBe('/echo/second');
      expect((await (await open(FORM)).submitForm('#upload')).json()).toMatchObject({ form: { note: 'é' }, files: [] });
    });

    test('uploads files from memory and from disk', async () => {
      site.project.write({ 'tea.txt': 'green' });
      const photos = [new File(['one'], 'é.txt'), site.project.path('tea.txt')];
      const page = await (await open(FORM)).submitForm('Upload', { photos });
      expect(page.json().files).toEqual([
        ['é.txt', 'one'],
        ['tea.txt', 'green'],
      ]);
      expect((await new Client(kernel).put('/echo', { form: { photo: photos[0] } })).json().files).toHaveLength(1);
    });

    test.each([
      ['Preview', {}, 'No form has a button "Preview"'],
      ['Wait', {}, 'is disabled'],
      ['Save', { 'post[titel]': 'x' }, 'Did you mean "post[title]"'],
      ['Save', { size: 'Medium' }, 'has no choice "Medium"'],
      ['Save', { size: 'Huge' }, 'has disabled the choice'],
      ['Save', { tea: ['green', 'black'] }, 'takes one choice'],
      ['Save', { locked: 'y' }, 'is disabled'],
      ['Save', { Title: new Date() }, 'takes text or a number'],
      ['#second form', { f: new File([], 'a') }, 'multipart/form-data'],
      ['Upload', { cover: 'missing.png' }, 'Cannot upload missing.png'],
    ])('refuses what a visitor could not do: %s with %j', async (button, values, message) => {
      expect(await failure((await open(FORM)).submitForm(button, values))).toContain(message);
    });

    test('logs a user in, for that client alone', async () => {
      const client = new Client(kernel);
      const user = { userIdentifier: 'ann', password: 'x', roles: ['ROLE_USER'] };
      await client.loginAs(user);
      expect([(await client.get('/me')).body, (await new Client(kernel).get('/me')).body]).toEqual(['ann', 'nobody']);
      expect(await failure(new Client(kernel).loginAs(user, { firewall: 'api' }))).toContain('keeps no login');
      expect(await failure(client.loginAs(null))).toContain('takes a user object');
    });

    test('says what a profile needs', async () => {
      expect(await failure((await open('')).page.profile())).toContain('Register WebProfilerBundle');
    });
  });

  describe('the matchers', () => {
    test.each([
      ['toHaveStatus', [200], [404], 'Expected the status 404, but it is 200.'],
      ['toHaveHeader', ['content-type', /html/], ['content-type', 'text/plain'], 'it is "text/html; charset=UTF-8"'],
      ['toHaveRoute', ['show', { name: 'page' }], ['show', { name: 'other' }], `it is "show" with { name: 'page' }`],
      ['toHaveElement', ['form', 3], ['form', 1], 'Expected to find 1 of "form", but found 3.'],
      ['toHaveText', ['label', 'Tuesday'], ['legend', 'x'], 'there is no such element'],
      ['toHaveText', [/Up\w+/], ['Sunday'], 'to contain "Sunday", but it reads "Title'],
      ['toHaveField', ['Title', 'Old'], ['Title', 'New'], 'it has "Old"'],
      ['toHaveField', ['public', true], ['days', ['mon']], 'it has []'],
      ['toHaveField', ['size'], ['sise'], 'Did you mean "size"'],
      ['toHaveCookie', ['a', '1'], ['b'], `the cookies are [ 'a' ]`],
    ])('%s passes for %j and fails for %j', async (name, right, wrong, message) => {
      const client = await open(FORM, { headers: { 'set-cookie': 'a=1' } });
      expect(client)[name](...right);
      expect(client).not[name](...wrong);
      expect(await failure(() => expect(client)[name](...wrong))).toContain(message);
      expect(await failure(() => expect(client).not[name](...right))).toMatch(/^Expected not /);
    });

    test('a failure shows the redirects, and the error behind an error page', async () => {
      const page = await new Client(kernel).get('/show', redirect('/broken'));
      expect(await failure(() => expect(page).toBeSuccessful())).toMatch(
        /gave 302 Found to \/broken\nGET \/broken gave 500 .*\nError: The kettle is broken.\n +at .*SiteController/,
      );
      expect(await failure(() => expect(page).toRedirectTo('/login'))).toContain('a 302 led to "/broken"');
    });

    test('a forgotten await fails also under not', async () => {
      expect(await failure(() => expect(Promise.resolve()).not.toHaveStatus(200))).toContain('Await it first');
    });
  });
}
