import { dirname } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createNewProject } from '../support/package.ts';
import { followPage, readPage } from './followPage.ts';

/** Logs in over HTTP with the account that the page had the reader make. */
async function visit(origin) {
  const cookieOf = (response) =>
    response.headers
      .getSetCookie()
      .map((cookie) => cookie.split(';')[0])
      .join('; ');
  const login = await fetch(`${origin}/books`);
  expect(login.url).toBe(`${origin}/login`);
  const form = await login.text();
  expect(form).toContain('app.css');
  const [, token] = /name="_csrf_token"[^>]* value="([^"]+)"/.exec(form);
  const body = new URLSearchParams({ _username: 'ann@example.com', _password: 'a long password', _csrf_token: token });
  const entered = await fetch(login.url, {
    method: 'POST',
    body,
    headers: { cookie: cookieOf(login) },
    redirect: 'manual',
  });
  const books = await (await fetch(`${origin}/books`, { headers: { cookie: cookieOf(entered) } })).text();
  expect(books).toContain('<h1>Books</h1>');
  expect(books).toContain('Log out');
}

test("the tutorial's steps lead to pages behind a login, and to a passing test", { timeout: 240_000 }, async () => {
  const project = await createNewProject();
  onTestFinished(project.remove);

  const printed = await followPage(readPage('tutorial.md'), dirname(project.dir), {
    instead: {
      'npx --loglevel=error --package=./partita-0.1.0.tgz partita new shop': () => 'createNewProject() has run it',
    },
    typed: { 'app/console user:create ann@example.com': 'a long password\n' },
    visit,
  });

  expect(printed['npm start']).toBe('visited');
  expect(printed['npm test']).toMatch(/Tests +2 passed/);
});
