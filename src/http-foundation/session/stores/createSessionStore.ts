import { resolve } from 'node:path';
import { invalidArgument } from '../../errors/HttpFoundationError.ts';
import type { SessionStoreInterface } from '../SessionStoreInterface.ts';
import { FileSessionStore } from './FileSessionStore.ts';
import { MemorySessionStore } from './MemorySessionStore.ts';
import { RedisSessionStore } from './RedisSessionStore.ts';

export interface SessionStoreOptions {
  /** The folder of a bare `file://`. By default `var/sessions`. */
  directory?: string;
  /** Keeps files with another lifetime apart from the sessions in that folder. */
  subfolder?: string;
  /** What a relative folder is relative to. By default the working directory. */
  baseDir?: string;
  /** The start of the keys in Redis, where the DSN names none. By default `session:`. */
  prefix?: string;
}

/** Makes the store for `file://[folder]`, `memory://` or `redis[s]://[user:password@]host[:port][/db][?prefix=]`. */
export function createSessionStore(dsn: string, options: SessionStoreOptions = {}): SessionStoreInterface {
  if (dsn.startsWith('file://')) {
    const folder = dsn.slice('file://'.length) || (options.directory ?? 'var/sessions');
    return new FileSessionStore(resolve(options.baseDir ?? '.', folder, options.subfolder ?? ''));
  }
  if (dsn === 'memory://') {
    return new MemorySessionStore();
  }
  const url = /^rediss?:\/\/./.test(dsn) ? URL.parse(dsn) : null;
  if (url === null || !/^\/?\d*$/.test(url.pathname)) {
    // The DSN itself may hold a password.
    throw invalidArgument(
      'The session DSN must be "file://", "file://<folder>", "memory://" or "redis://[user:password@]host[:port][/database]".',
    );
  }
  const unknown = [...url.searchParams.keys()].find((name) => name !== 'prefix');
  if (unknown !== undefined) {
    throw invalidArgument(`The session DSN has the option "${unknown}", and takes only "prefix".`);
  }
  const prefix = url.searchParams.get('prefix') ?? options.prefix ?? 'session:';
  url.search = '';
  return new RedisSessionStore(url, prefix);
}
