import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { PASSWORD, startSite, whoIs } from './site.ts';

let site;
beforeAll(async () => {
  site = await startSite();
  await site.run('user:group editors ROLE_EDITOR');
});
afterAll(() => site.remove());

const isEditor = async (client) => (await client.get('/me')).json().isEditor;

describe('user:create', () => {
  test("it asks for the application's required fields and the password, and the account can log in", async () => {
    const email = site.address();
    expect(await site.run(['user:create', email], { answers: ['Zoé', PASSWORD] })).toHaveExitCode(0);
    expect((await site.find(email)).displayName).toBe('Zoé');
    expect(await whoIs(await site.logIn(email))).toBe(email);
    expect(site.eventsOf(email).map(({ name }) => name)).toEqual(['creating', 'created', 'confirmed']);
    expect(site.mailsTo(email)).toEqual([]);
  });

  test('--set converts text by the column, and --role and --group grant', async () => {
    const email = await site.addUser(
      ...'--set age=41 --set newsletter=false --set team=1 --role ROLE_A --group editors'.split(' '),
    );
    expect(
      await site.sql('SELECT age, newsletter, team_id, direct_roles FROM user_account WHERE email = ?', [email]),
    ).toEqual([{ age: 41, newsletter: 0, team_id: 1, direct_roles: '["ROLE_A"]' }]);
    expect(await isEditor(await site.logIn(email))).toBe(true);
  });

  test('a required field that a listener fills need not be given', async () => {
    const email = site.address();
    const listener = ({ user }) => void (user.displayName ??= 'Filled');
    site.dispatcher.addListener('user.creating', listener);
    await site
      .run(['user:create', email, '-n', '--password', PASSWORD])
      .finally(() => site.dispatcher.removeListener('user.creating', listener));
    expect((await site.find(email)).displayName).toBe('Filled');
  });

  test.each([
    ['', 'Add --set displayName=...'],
    ['--set displayname=Ann', 'Did you mean "displayName"?'],
    ['--set displayName', 'Write --set name=value'],
    ['--set displayName=A', 'displayName: '],
    ['--set displayName=Ann --set age=old', 'age: '],
    ['--set displayName=Ann --set team=99', 'team: '],
    ['--set displayName=Ann --set newsletter=maybe', 'newsletter: Write true or false'],
    ['--set displayName=Ann --set password=plain', 'knows no field "password"'],
    ['--set displayName=Ann --password short', 'password: '],
    ['--set displayName=Ann --password password123', 'too easy to guess'],
    ['--role admin', '"admin" is no role'],
    ['--group editor', 'Did you mean "editors"?'],
  ])('it refuses "%s" and stores nothing', async (words, message) => {
    const email = site.address();
    const { exitCode, stderr } = await site.run(
      `user:create ${email} -n ${words.includes('--password') ? '' : '--password long-enough'} ${words}`,
    );
    expect([exitCode, stderr]).toEqual([1, expect.stringContaining(message)]);
    expect(await site.find(email)).toBeNull();
  });

  test('it refuses an address that is malformed, or taken in any case', async () => {
    const create = async (email) =>
      (await site.run(`user:create ${email} -n --password long-enough --set displayName=Ann`)).stderr;
    expect(await create('nobody')).toContain('email: ');
    expect(await create((await site.addUser()).toUpperCase())).toContain('already');
  });
});

describe('roles and groups', () => {
  test('a role applies to the next request, and so does taking it away', async () => {
    const email = await site.addUser();
    const client = await site.logIn(email);
    expect((await site.run(['user:promote', email.toUpperCase(), 'ROLE_EDITOR'])).stdout).toContain(
      'ROLE_USER, ROLE_EDITOR',
    );
    expect(await isEditor(client)).toBe(true);
    expect(await site.run(['user:demote', email, 'ROLE_EDITOR'])).toHaveExitCode(0);
    expect(await isEditor(client)).toBe(false);
  });

  test('members have the roles of their group, while it has them', async () => {
    const email = await site.addUser();
    const client = await site.logIn(email);
    await site.run('user:group staff ROLE_OTHER');
    await site.run(['user:promote', email, '--group', 'staff']);
    expect(await site.run(['user:promote', email, '--group', 'staff'])).toHaveExitCode(0);
    expect(await isEditor(client)).toBe(false);
    await site.run('user:group staff ROLE_EDITOR');
    expect((await site.run('user:group staff')).stdout).toMatch(/staff\W+ROLE_EDITOR/);
    expect(await isEditor(client)).toBe(true);
    expect((await site.run('user:group staff --delete')).stdout).not.toContain('staff');
    expect([await isEditor(client), await whoIs(client)]).toEqual([false, email]);
  });

  test('a demotion that a group would undo is refused', async () => {
    const email = await site.addUser('--group', 'editors', '--role', 'ROLE_EDITOR');
    const refused = await site.run(['user:demote', email, 'ROLE_EDITOR']);
    expect([refused.exitCode, refused.stderr]).toEqual([1, expect.stringContaining('through the group "editors"')]);
    expect(await site.run(['user:demote', email, 'ROLE_EDITOR', '--group', 'editors'])).toHaveExitCode(0);
    expect(await isEditor(await site.logIn(email))).toBe(false);
  });

  test('an unknown account, no role and a mistyped role are reported', async () => {
    const email = await site.addUser('--role', 'ROLE_EDITOR');
    expect((await site.run('user:promote nobody@example.com ROLE_A')).stderr).toContain('No account has the address');
    expect((await site.run(['user:promote', email])).stderr).toContain('Name a role');
    expect((await site.run(['user:demote', email, 'ROLE_EDITR'])).stderr).toContain('Did you mean "ROLE_EDITOR"?');
  });
});

test('user:change-password ends sessions and links', async () => {
  const email = await site.addUser();
  const [client, link] = [await site.logIn(email), await site.resetLink(email)];
  expect(await site.run(['user:change-password', email], { answers: ['short'] })).toHaveExitCode(1);
  expect(await site.run(['user:change-password', email], { answers: ['a new secret'] })).toHaveExitCode(0);
  expect([await whoIs(client), await whoIs(await site.logIn(email, 'a new secret'))]).toEqual([null, email]);
  expect(await site.open(link)).toHaveStatus(410);
  expect(site.eventsOf(email).at(-1)).toMatchObject({ name: 'password_changed', source: 'command' });
});
