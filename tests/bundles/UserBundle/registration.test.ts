import { loadYaml } from 'partita/config';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { choosePassword, PASSWORD, startSite, whoIs } from './site.ts';

let site;
beforeAll(async () => {
  site = await startSite();
});
afterAll(() => site.remove());

const confirm = (client, password = PASSWORD) => client.submitForm('Confirm and log in', { Password: password });

describe('registration', () => {
  test('a visitor registers, confirms by mail, is logged in, and logs out', async () => {
    const email = site.address();
    expect(await site.register(email, { name: 'Zoé <b>' })).toHaveText('h1', 'Check your mail');
    const [mail] = site.mailsTo(email);
    expect(mail.subject).toBe('Confirm your address');
    expect(mail.text).toContain(site.linkTo(email));
    expect(mail.text).toContain('for 24 hours');

    const client = await site.open(site.linkTo(email));
    expect(await confirm(client)).toHaveText('[role=status]', 'Your address is confirmed.');
    expect(client).toHaveField('Display name', 'Zoé <b>');
    expect(site.eventsOf(email).map(({ name }) => name)).toEqual(['creating', 'created', 'confirmed']);
    await client.clickLink('Log out');
    expect(await whoIs(client)).toBeNull();
    expect(await site.open(site.linkTo(email))).toHaveStatus(410);
  });

  test.each([
    [{ email: 'nobody' }, 'email'],
    [{ email: '' }, 'email'],
    [{ email: `${'a'.repeat(60)}@${'b.'.repeat(70)}com` }, 'email'],
    [{ name: '' }, 'displayName'],
    [{ name: 'x'.repeat(21) }, 'displayName'],
    [{ password: 'short' }, 'newPassword_first'],
    [{ password: '' }, 'newPassword_first'],
    [{ password: 'é'.repeat(2049) }, 'newPassword_first'],
    [{ password: 'my Password 1' }, 'newPassword_first'],
  ])(
    'bad input is refused at its field, and nothing is stored (%#)',
    async ({ email = site.address(), ...rest }, field) => {
      const page = await site.register(email, rest);
      expect(page).toHaveStatus(422);
      expect(
        page
          .$('[aria-invalid]')
          .toArray()
          .map(({ attribs }) => attribs.id),
      ).toEqual([`user_registration_${field}`]);
      expect(await site.find(email)).toBeNull();
    },
  );

  test('a field that the form lacks, or a wrong CSRF token, makes no account', async () => {
    for (const extra of [{ directRoles: ['ROLE_ADMIN'] }, { _token: 'other' }]) {
      const [client, email] = [await site.open('/register'), site.address()];
      const values = { email, displayName: 'Ann', newPassword: { first: PASSWORD, second: PASSWORD } };
      const page = await client.submitForm(
        'form',
        { user_registration: values },
        { extra: { user_registration: extra } },
      );
      expect(page).toHaveStatus(422);
      expect(await site.find(email)).toBeNull();
    }
  });

  test('an address that a database could take for another makes no account and gets no mail', async () => {
    for (const email of ['ann@exámple.com', 'ánn@example.com']) {
      for (const page of [await site.register(email), await site.ask('/reset-password', email)]) {
        expect(page).toHaveStatus(422);
        expect(page).toHaveText('Enter a valid email address.');
      }
      expect(await site.find(email)).toBeNull();
    }
  });

  test('registering a taken address looks the same, changes nothing, and tells only its owner', async () => {
    const email = await site.addUser();
    const before = await site.sql('SELECT * FROM user_account');
    const taken = await site.register(email.toUpperCase(), { password: 'another one', name: 'Other' });
    expect(await site.sql('SELECT * FROM user_account')).toEqual(before);
    const free = await site.register(site.address());
    expect([taken.status, taken.url.href, taken.body]).toEqual([free.status, free.url.href, free.body]);
    expect(site.mailsTo(email).map(({ subject }) => subject)).toEqual(['You already have an account']);
  });

  test('an unconfirmed account cannot log in, and gets the answer of an unknown address', async () => {
    const email = site.address();
    await site.register(email);
    const [unconfirmed, unknown] = [await site.logIn(email), await site.logIn(site.address())];
    expect(unconfirmed.page.text('[role=alert]')).toBe(unknown.page.text('[role=alert]'));
    expect(await whoIs(unconfirmed)).toBeNull();
  });

  test("a link does not open an account that someone else registered, and the address's owner can take it over", async () => {
    const email = site.address();
    await site.register(email, { password: 'chosen by another' });
    const owner = await site.open(site.linkTo(email));
    expect(await confirm(owner)).toHaveText('This password is not correct.');
    expect((await site.find(email)).confirmedAt).toBeNull();

    await site.register(email);
    await choosePassword(await site.open(site.linkTo(email)), PASSWORD);
    expect(await whoIs(await site.logIn(email))).toBe(email);
    expect(await whoIs(await site.logIn(email, 'chosen by another'))).toBeNull();
    expect(site.eventsOf(email).filter(({ name }) => name === 'confirmed')).toHaveLength(1);
  });

  test('the confirmation is sent again only to an unconfirmed account, and the page is always the same', async () => {
    const [pending, confirmed, unknown] = [site.address(), await site.addUser(), site.address()];
    await site.register(pending);
    const first = site.linkTo(pending);
    const pages = [];
    for (const email of [pending, confirmed, unknown]) {
      pages.push((await site.ask('/register/resend', email)).body);
    }
    expect(new Set(pages).size).toBe(1);
    expect([pending, confirmed, unknown].map((email) => site.mailsTo(email).length)).toEqual([2, 0, 0]);
    expect(await confirm(await site.open(first))).toHaveRoute('user_profile');
    expect(await site.open(site.linkTo(pending))).toHaveStatus(410);
  });

  test('a listener can fill a new account', async () => {
    const email = site.address();
    const listener = ({ user }) => void (user.age = 33);
    site.dispatcher.addListener('user.creating', listener);
    await site.register(email).finally(() => site.dispatcher.removeListener('user.creating', listener));
    expect((await site.find(email)).age).toBe(33);
  });

  test("pages, mails and links are in the visitor's language", async () => {
    const email = site.address();
    expect(await site.register(email, { path: '/fr/register' })).toHaveText('h1', 'Consultez vos e-mails');
    expect(site.mailsTo(email)[0].subject).toBe('Confirmez votre adresse');
    expect(site.mailsTo(email)[0].text).toContain('pendant 24 heures');
    expect(await site.open(site.linkTo(email))).toHaveText('h1', 'Confirmez votre adresse');
  });
});

describe('login', () => {
  test('an address logs in in any case, and is kept as it was written', async () => {
    const email = await site.addUser();
    await site.change(email, { email: 'Mixed.Case@Example.com' });
    expect(await whoIs(await site.logIn('mIXED.case@EXAMPLE.com'))).toBe('Mixed.Case@Example.com');
  });

  test('a disabled account loses its session, and is told only after the right password', async () => {
    const email = await site.addUser();
    const client = await site.logIn(email);
    await site.change(email, { enabled: false });
    expect(await whoIs(client)).toBeNull();
    expect(await site.logIn(email)).toHaveText('[role=alert]', 'This account is disabled.');
    expect(await site.logIn(email, 'wrong')).toHaveText('[role=alert]', 'These credentials are not correct.');
  });

  test('a visitor stays in their language through the login', async () => {
    const client = await site.open('/fr/profile/password');
    const logIn = (fields) => client.submitForm('Se connecter', fields);
    expect(await logIn({ _username: await site.addUser(), _password: 'wrong' })).toHaveText('h1', 'Connexion');
    expect(client.page.text('[role=alert]')).not.toContain('credentials');
    expect(await logIn({ _password: PASSWORD })).toHaveText('h1', 'Changer de mot de passe');
  });

  test('the checkbox sets the remember-me cookie', async () => {
    const client = await site.logIn(await site.addUser(), PASSWORD, { 'Keep me logged in': true });
    expect(client).toHaveCookie('REMEMBERME');
  });
});

test('every page has one heading, a title and a label for each control, in both languages', async () => {
  const client = await site.logIn(await site.addUser());
  const paths = [
    'login',
    'register',
    'register/resend',
    'check-mail',
    'reset-password',
    'reset-password/new',
    'profile',
    'profile/password',
  ];
  for (const path of paths.flatMap((each) => [`/${each}`, `/fr/${each}`])) {
    const page = await client.get(path);
    expect(page.texts('h1'), path).toEqual([page.$('title').text()]);
    expect(page.text('main'), path).not.toMatch(/\b[a-z_]+\.[a-z_]+\b(?<!example\.com)/);
    const controls = page.$('input:not([type=hidden], [hidden])').toArray();
    expect(
      controls.filter(({ attribs }) => page.$(`label[for="${attribs.id}"]`).length !== 1),
      path,
    ).toEqual([]);
  }
});

test('the French catalogue has every message of the English one', async () => {
  const idsOf = (value, path) =>
    typeof value === 'string'
      ? [`${path} ${[...new Set(value.match(/%\w+%/g))]}`]
      : Object.entries(value).flatMap(([key, inner]) => idsOf(inner, `${path}.${key}`));
  const read = (locale) =>
    loadYaml(`${import.meta.dirname}/../../../bundles/UserBundle/Resources/translations/UserBundle.${locale}.yml`);
  expect(idsOf(await read('fr'), '')).toEqual(idsOf(await read('en'), ''));
});
