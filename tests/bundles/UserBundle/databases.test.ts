import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { runInScope } from 'partita/scope';
import { User } from 'partita/user-bundle';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createDatabase, PLATFORMS } from '../../support/databases.ts';
import { choosePassword, createSiteProject, PASSWORD, startSite, whoIs } from './site.ts';

const project = createSiteProject();
afterAll(() => project.remove());

describe.each(PLATFORMS)('on %s', (platform) => {
  let database, site;
  beforeAll(async () => {
    database = await createDatabase(platform);
    site = await startSite({ project, url: database.url });
  });
  afterAll(async () => {
    await site?.kernel.shutdown();
    await database.drop();
  });

  /** Holds each call of a method until `count` of them wait, so that the requests do overlap. */
  function meetAt(object, method, count) {
    const { promise, resolve } = Promise.withResolvers();
    const original = object[method].bind(object);
    object[method] = async (...values) => {
      if (--count === 0) {
        delete object[method];
        resolve();
      }
      await promise;
      return original(...values);
    };
  }

  test.each([1, 2])('of concurrent resets with %i link(s), exactly one counts', async (links) => {
    const email = await site.addUser();
    const urls = [await site.resetLink(email), await site.resetLink(email)];
    const clients = await Promise.all([0, 1, 2, 3].map((turn) => site.open(urls[turn % links])));
    meetAt(await site.kernel.container.get('UserBundle\\Token\\Tokens'), 'redeem', 4);
    const pages = await Promise.all(clients.map((client, turn) => choosePassword(client, `secret number ${turn}`)));

    const statuses = pages.map(({ status }) => status);
    expect(statuses.toSorted()).toEqual([200, 410, 410, 410]);
    expect(await whoIs(await site.logIn(email, `secret number ${statuses.indexOf(200)}`))).toBe(email);
    expect(site.eventsOf(email).filter(({ name }) => name === 'password_changed')).toHaveLength(1);
  });

  test('concurrent registrations of one address make one account, and no error', async () => {
    const email = site.address();
    meetAt(await site.kernel.container.get('UserBundle\\Account\\Accounts'), 'store', 2);
    const pages = await Promise.all([site.register(email), site.register(email)]);
    expect(pages.map((page) => page.text('h1'))).toEqual(['Check your mail', 'Check your mail']);
    const subjects = site.mailsTo(email).map(({ subject }) => subject);
    expect(subjects.sort()).toEqual(['Confirm your address', 'You already have an account']);
    expect(readFileSync(site.project.path('var/logs/test.log'), 'utf8')).not.toContain('account mail failed');
  });

  test('the table refuses an address that differs only in case', async () => {
    const [taken, other] = [await site.addUser(), await site.addUser()];
    await expect(site.change(other, { email: taken.toUpperCase() })).rejects.toMatchObject({
      code: 'unique_violation',
    });
  });

  test('deleting a user deletes their tokens and memberships', async () => {
    await site.run('user:group readers');
    const email = await site.addUser('--group', 'readers');
    const link = await site.resetLink(email);
    await runInScope(async () => {
      site.manager.remove(await site.manager.getRepository(User).findByAddress(email));
      await site.manager.flush();
    });
    expect(await site.sql('SELECT * FROM user_token WHERE email = ?', [email])).toEqual([]);
    expect(await site.sql('SELECT * FROM user_account_group')).toEqual([]);
    expect(await site.open(link)).toHaveStatus(410);
  });

  test('rows in the first stored format log in, and their link works', async () => {
    const password = (await site.find(await site.addUser())).password;
    const digest = 'ffe054fe7ae0cb6dc65c3af9b61d5209f439851db43d0ba5997337df154668eb'; // of 64 times "a"
    const fingerprint = hash('sha256', `["old@example.com","${password}",0,true]`);
    const day = "'2026-01-01 00:00:00'";
    for (const [statement, ...values] of [
      [
        `INSERT INTO user_account (id, email, email_canonical, password, security_stamp, direct_roles, enabled, confirmed_at, created_at, display_name, newsletter)
         VALUES (900, 'Old@example.com', 'old@example.com', ?, 0, '[]', TRUE, ${day}, ${day}, 'Old', TRUE)`,
        password,
      ],
      [`INSERT INTO user_group (id, name, roles) VALUES (900, 'old', '["ROLE_EDITOR"]')`],
      ['INSERT INTO user_account_group (user_id, group_id) VALUES (900, 900)'],
      [
        `INSERT INTO user_token (digest, format, purpose, user_id, email, fingerprint, expires_at)
         VALUES (?, 1, 'password_reset', 900, 'Old@example.com', ?, '2999-01-01 00:00:00')`,
        digest,
        fingerprint,
      ],
    ]) {
      await runInScope(() => site.manager.connection.executeStatement(statement, values));
    }
    const client = await site.logIn('old@example.com', PASSWORD);
    expect((await client.get('/me')).json()).toEqual({ email: 'Old@example.com', isEditor: true });
    expect(await site.open(`/reset-password/new?token=${'a'.repeat(64)}`)).toHaveText('h1', 'Choose a new password');
  });
});
