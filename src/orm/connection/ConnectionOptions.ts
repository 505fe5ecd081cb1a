import { didYouMean } from '../../support/index.ts';
import { OrmError } from '../OrmError.ts';
import type { PlatformName } from './Platform.ts';

/** A URL, or the keys of Doctrine's `dbal` section. What the URL states wins over the keys. */
export interface ConnectionOptions {
  readonly url?: string | undefined;
  /** `pdo_sqlite`, `pdo_pgsql`, `pdo_mysql`, or the same without `pdo_`. */
  readonly driver?: string | undefined;
  readonly host?: string | undefined;
  readonly port?: number | string | undefined;
  readonly user?: string | undefined;
  readonly password?: string | undefined;
  readonly dbname?: string | undefined;
  /** The SQLite file. */
  readonly path?: string | undefined;
  readonly memory?: boolean | undefined;
  readonly unix_socket?: string | undefined;
  readonly charset?: string | undefined;
  /** Passed to `better-sqlite3`, `pg` or `mysql2` as they are. */
  readonly options?: Readonly<Record<string, unknown>> | undefined;
  readonly pool?: { readonly min?: number | undefined; readonly max?: number | undefined } | undefined;
  /** Seconds to wait for a pooled connection, or for the turn to write to SQLite. The default is 10. */
  readonly lock_timeout?: number | undefined;
}

/** Options with the URL taken apart. */
export interface ConnectionSettings extends Omit<ConnectionOptions, 'url' | 'driver' | 'port' | 'memory'> {
  readonly platform: PlatformName;
  readonly port?: number | undefined;
  readonly lock_timeout: number;
}

export const IN_MEMORY = ':memory:';

const DRIVERS = new Map<string, PlatformName>([
  ['sqlite', 'sqlite'],
  ['sqlite3', 'sqlite'],
  ['pgsql', 'postgresql'],
  ['postgres', 'postgresql'],
  ['postgresql', 'postgresql'],
  ['mysql', 'mysql'],
  ['mysqli', 'mysql'],
  ['mysql2', 'mysql'],
  ['mariadb', 'mysql'],
]);

const SSL_MODES = new Map<string, unknown>([
  ['disable', false],
  ['require', { rejectUnauthorized: false }],
  ['verify-ca', { rejectUnauthorized: true }],
  ['verify-full', { rejectUnauthorized: true, verifyIdentity: true }],
]);

type Refuse = (reason: string) => never;

function parseQuery(query: URLSearchParams, options: ConnectionOptions, refuse: Refuse): ConnectionOptions {
  let parsed: ConnectionOptions = {};
  for (const [key, value] of query) {
    if (key === 'charset' || key === 'unix_socket' || key === 'host') {
      parsed = { ...parsed, [key]: value };
    } else if (key === 'sslmode') {
      const ssl = SSL_MODES.get(value) ?? refuse(`its sslmode must be one of ${[...SSL_MODES.keys()].join(', ')}`);
      parsed = { ...parsed, options: { ssl, ...options.options } };
    } else if (key !== 'serverVersion') {
      // The version is asked of the server, so the one that Symfony's URLs carry is not needed.
      refuse(`its URL has the unknown parameter "${key}". Put settings of the driver under "options"`);
    }
  }
  return parsed;
}

function parseUrl(text: string, options: ConnectionOptions, refuse: Refuse): ConnectionOptions {
  const [, driver, rest = ''] = /^([\w-]+):(.*)$/s.exec(text.trim()) ?? [];
  if (driver?.includes('sqlite')) {
    // As in Doctrine, the third slash ends the empty host, so an absolute path makes four.
    const [path, query] = rest.replace(/^\/\/\/?/, '').split(/\?(?=\w+=)/);
    return { driver, path, memory: false, ...parseQuery(new URLSearchParams(query), options, refuse) };
  }
  try {
    const url = new URL(`database:${rest}`);
    // A slash, "?" or "#" in the password ends the host early, and would put the rest of it into messages.
    if (!rest.startsWith('//') || `${url.pathname}${url.search}${url.hash}`.includes('@')) {
      throw new URIError('The parts of the URL are ambiguous.');
    }
    const parts = {
      host: url.hostname.replace(/^\[(.*)\]$/, '$1'),
      port: url.port,
      user: url.username,
      password: url.password,
      dbname: url.pathname.slice(1),
    };
    const stated = Object.entries(parts).filter(([, value]) => value !== '');
    const decoded = Object.fromEntries(stated.map(([key, value]) => [key, decodeURIComponent(value)]));
    return { driver, ...decoded, ...parseQuery(url.searchParams, options, refuse) };
  } catch (error) {
    if (error instanceof OrmError) {
      throw error;
    }
    // The URL is left out: it holds the password.
    return refuse(
      'its URL is malformed. Write it like postgresql://user:password@host:5432/name or sqlite:///var/data.db, ' +
        'with special characters of the password percent-encoded',
    );
  }
}

/** Checks the options of a connection and takes its URL apart. */
export function resolveConnectionOptions(options: ConnectionOptions, name: string): ConnectionSettings {
  const refuse: Refuse = (reason) => {
    throw new OrmError('invalid_connection', `The connection "${name}" cannot be used: ${reason}.`);
  };
  const { url, ...keys } = options;
  const { driver, port, memory, ...rest } = { ...keys, ...(url ? parseUrl(url, options, refuse) : {}) };
  const shortDriver = (driver ?? refuse('it has neither "url" nor "driver"')).replace(/^pdo[_-]/, '');
  const platform =
    DRIVERS.get(shortDriver) ??
    refuse(
      `the driver "${driver}" is unknown.${didYouMean(shortDriver, DRIVERS.keys())} ` +
        'There are drivers for sqlite, postgresql and mysql',
    );
  const path = memory ? IN_MEMORY : rest.path;
  if (platform === 'sqlite' && !path) {
    refuse('SQLite needs a "path", or "memory: true"');
  }
  if (port && !/^\d{1,5}$/.test(String(port))) {
    refuse(`its port "${port}" is not a number`);
  }
  return { ...rest, platform, path, port: port ? Number(port) : undefined, lock_timeout: rest.lock_timeout ?? 10 };
}
