import { classValue, type ContainerBuilder, service } from 'partita/dependency-injection';
import { PasswordHasher, UserPasswordHasher } from 'partita/security';
import { messageOf } from 'partita/support';
import { HashPasswordCommand } from '../Command/HashPasswordCommand.ts';
import type { ConfigPlace } from './ConfigPlace.ts';
import type { SecurityConfig } from './schema/security.ts';

type Hashers = SecurityConfig['password_hashers'];

const DEFAULT_ID = 'security.password_hasher.default';

/** Every user with a password has this interface, so it means the same as `default`. */
function isDefault(key: string): boolean {
  return key === 'default' || /[\\#]PasswordAuthenticatedUserInterface$/.test(key);
}

function idOf(key: string): string {
  return isDefault(key) ? DEFAULT_ID : `security.password_hasher.${key.replace(/[\\#/:]/g, '.')}`;
}

function register(container: ContainerBuilder, key: string, hashers: Hashers, place: ConfigPlace): void {
  const { id, algorithm = 'auto', migrate_from: older = [], ...costs } = hashers[key]!;
  const allowed = { auto: ['memory_cost', 'time_cost'], bcrypt: ['cost'], plaintext: [] as string[] };
  const given = Object.keys(id === undefined ? costs : hashers[key]!).filter((option) => option !== 'id');
  const stray = given.find((option) => id || !allowed[algorithm === 'argon2id' ? 'auto' : algorithm].includes(option));
  if (stray !== undefined) {
    const fix =
      id || algorithm === 'plaintext' ? 'Remove it' : 'Argon2id takes memory_cost and time_cost, and bcrypt takes cost';
    throw place.at(stray).error(`this has no effect on ${id ?? algorithm}. ${fix}.`);
  }
  if (id !== undefined) {
    container.setAlias(idOf(key), id.replace(/^@/, '')).location = place.at('id').location;
    return;
  }
  older.forEach((name) =>
    place.at('migrate_from').assertAmong(
      'other hasher',
      name,
      Object.keys(hashers).filter((other) => other !== key),
    ),
  );
  container.register(idOf(key), PasswordHasher).addArgument({
    algorithm: algorithm === 'auto' ? 'argon2id' : algorithm,
    memoryCost: costs.memory_cost,
    timeCost: costs.time_cost,
    cost: costs.cost,
    migrateFrom: older.map((name) => service(idOf(name))),
  });
}

function classOf(container: ContainerBuilder, key: string, place: ConfigPlace): string {
  // The class that Symfony's configs name for the users of a memory provider.
  const name = /^Symfony\\.*\\InMemoryUser$/.test(key) ? 'partita/security#InMemoryUser' : key;
  let info;
  try {
    info = container.reflector.reflect(name);
  } catch (error) {
    throw place.error(messageOf(error));
  }
  if (info.reference === undefined) {
    throw place.error('an interface cannot be recognised at run time. Name a class, or write "default".');
  }
  return name;
}

export function registerHashers(container: ContainerBuilder, hashers: Hashers, place: ConfigPlace): void {
  container.register(DEFAULT_ID, PasswordHasher).addArgument({});
  const keys = Object.keys(hashers);
  keys.forEach((key) => register(container, key, hashers, place.at(key)));
  const classes = keys.filter((key) => /[\\#]/.test(key) && !isDefault(key));
  const unused = keys.find(
    (key) =>
      !isDefault(key) && !classes.includes(key) && !keys.some((one) => hashers[one]!.migrate_from?.includes(key)),
  );
  if (unused !== undefined) {
    throw place
      .at(unused)
      .error('no user gets this hasher. Name it after a class or "default", or list it in a migrate_from.');
  }
  container
    .register('security.user_password_hasher', UserPasswordHasher)
    .setArguments([
      service(DEFAULT_ID),
      classes.map((key) => [classValue(classOf(container, key, place.at(key))), service(idOf(key))]),
    ]);
  container.setAlias('security.password_hasher', 'security.user_password_hasher', { public: true });
  container.setAlias(UserPasswordHasher, 'security.password_hasher');
  container.setAlias('partita/security#PasswordHasherInterface', DEFAULT_ID);
  container
    .register('console.command.security_hash_password', HashPasswordCommand)
    .addArgument([...classes, 'default'].map((key) => [key, service(idOf(key))]));
}
