import { InMemoryUser, PasswordHasher, UserPasswordHasher } from 'partita/security';
import { expect, test } from 'vitest';

const LONG = 'a'.repeat(80);
const argon2 = new PasswordHasher({ memoryCost: 64, timeCost: 2 });
const bcrypt = new PasswordHasher({ algorithm: 'bcrypt', cost: 4 });
const plaintext = new PasswordHasher({ algorithm: 'plaintext' });

// Made by PHP 8.2's password_hash() and by the hashers of Symfony 5.4.
test.each([
  ["PHP's bcrypt", 'secret', true, '$2y$04$HkQVhbQGRUIBkbuONs7Cteb1xtipBuYcYqJ4CypjTPfj/dCRcmjqa'],
  ["PHP's bcrypt of accents", 'pässwörd✓', true, '$2y$04$c/c.qETt/gOtRon3H2uxAOhs.T62pabox8swhXi8J54IGuVL5ngPK'],
  ["PHP's bcrypt of a long password", LONG, true, '$2y$04$iz89cCKZ/VmEiVaHHLbS5uqXMng4MweP5Kk.BhtC9QlEQr5vXuacS'],
  ["Symfony's bcrypt of a long password", LONG, true, '$2y$04$7T/ZMaXnxhTVevK4ivphUOwjfievaaKltC0lB6CsN5jqBWnh1xyV.'],
  ["Symfony's bcrypt of a NUL", 'a\0b', true, '$2y$04$ibv9UCNVcsgOhGe7ircwqOKHFhnwG0qRS82YCSavGGuDzL373KmVS'],
  [
    "PHP's Argon2i",
    'pässwörd✓',
    true,
    '$argon2i$v=19$m=64,t=2,p=1$LjZNMHJQdVNtM3A0ZHpVMg$UT4prqCCwwAqgJhn5CDhyiVQ2vqAVSAiRmj0WcJI4cg',
  ],
  [
    "PHP's Argon2id",
    'secret',
    false,
    '$argon2id$v=19$m=64,t=2,p=1$ZS9JRkhoeWdIQVZYOXBJdA$nGxLTDYsQSXm1QSYNh9p0wAfKehWM6+VI0qCf+XyF1Q',
  ],
  [
    "libsodium's Argon2id",
    'secret',
    true,
    '$argon2id$v=19$m=10,t=3,p=1$f1GM4FLBm6drwrAy0AAKPg$Fmap7eYSMdPvQIfoEPiTNsEUjZ5+tqNDwotmXIft6cA',
  ],
])('%s is read', async (_name, password, needsRehash, hash) => {
  expect([await argon2.verify(hash, password), await argon2.verify(hash, `x${password}`)]).toEqual([true, false]);
  expect(argon2.needsRehash(hash)).toBe(needsRehash);
});

test('the default is a salted Argon2id with 64 MiB and three passes', async () => {
  const hasher = new PasswordHasher();
  const hash = await hasher.hash('secret');
  expect(hash).toMatch(/^\$argon2id\$v=19\$m=65536,t=3,p=1\$/);
  expect(hasher.needsRehash(hash)).toBe(false);
  expect(await argon2.hash('secret')).not.toBe(await argon2.hash('secret'));
});

test('bcrypt cuts no password', async () => {
  expect(await bcrypt.verify(await bcrypt.hash(`${LONG}1`), `${LONG}2`)).toBe(false);
  expect(await bcrypt.verify(await bcrypt.hash('a'), 'a\0b')).toBe(false);
  expect(await bcrypt.verify(await bcrypt.hash(LONG), LONG)).toBe(true);
  expect(bcrypt.needsRehash(await bcrypt.hash('a'))).toBe(false);
});

test('a damaged or unknown hash fits nothing', async () => {
  for (const hash of ['', 'secret', '$argon2id$', '$argon2id$v=19$m=64,t=2,p=1$!$!', '$2y$04$short', '$1$md5']) {
    expect(await argon2.verify(hash, 'secret')).toBe(false);
  }
});

test('an empty or huge password is refused, and never matches', async () => {
  for (const password of ['', 'é'.repeat(2049)]) {
    await expect(argon2.hash(password)).rejects.toThrow('1 to 4096 bytes');
    expect(await plaintext.verify(password, password)).toBe(false);
  }
});

test('while migrating from plaintext, a stolen hash is no password', async () => {
  const migrating = new PasswordHasher({ memoryCost: 64, migrateFrom: [plaintext] });
  const hash = await migrating.hash('secret');
  expect([await migrating.verify('secret', 'secret'), migrating.needsRehash('secret')]).toEqual([true, true]);
  expect(await migrating.verify(hash, hash)).toBe(false);
});

test('each class of user gets its hasher, and a dump of a user has no hash', async () => {
  class Admin extends InMemoryUser {}
  const hasher = new UserPasswordHasher(argon2, [[Admin, bcrypt]]);
  const hash = await hasher.hashPassword(new Admin('root'), 'secret');
  const [admin, other] = [new Admin('root', [], hash), new InMemoryUser('ann', [], hash)];
  expect([hasher.needsRehash(admin), hasher.needsRehash(other)]).toEqual([false, true]);
  expect([await hasher.isPasswordValid(other, 'secret'), await hasher.isPasswordValid(null, 'secret')]).toEqual([
    true,
    false,
  ]);
  expect(JSON.stringify(admin)).not.toContain('$2y');
});
