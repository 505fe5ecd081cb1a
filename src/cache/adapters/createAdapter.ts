import { isIP } from 'node:net';
import { resolve } from 'node:path';
import { unescape } from 'node:querystring';
import type { Redis } from 'ioredis';
import { didYouMean } from '../../support/index.ts';
import { CacheError } from '../CacheError.ts';
import type { CacheAdapterInterface } from './CacheAdapterInterface.ts';
import { ChainAdapter } from './ChainAdapter.ts';
import { Connection, type ConnectionOptions } from './Connection.ts';
import { FilesystemAdapter } from './FilesystemAdapter.ts';
import { MemcachedAdapter } from './MemcachedAdapter.ts';
import { MemoryAdapter } from './MemoryAdapter.ts';
import { openRedis, RedisAdapter } from './RedisAdapter.ts';

const SCHEMES = ['memory', 'file', 'redis', 'rediss', 'memcached'];

/** Messages never quote a whole DSN, which may hold a password. */
function invalid(problem: string): CacheError {
  return new CacheError('invalid_cache_dsn', `The cache DSN ${problem}`);
}

function readOptions<Name extends string>(query: string, defaults: Record<Name, number>): Record<Name, number> {
  const options = { ...defaults };
  const names = Object.keys(defaults);
  for (const [name, text] of new URLSearchParams(query)) {
    if (!names.includes(name)) {
      throw invalid(`has the unknown option "${name}".${didYouMean(name, names)} It takes ${names.join(' and ')}.`);
    }
    const value = Number(text);
    const isCount = name.startsWith('max_');
    if (!(value > 0) || !(isCount ? Number.isSafeInteger(value) : value <= 86_400)) {
      throw invalid(`needs ${isCount ? 'a whole number above 0' : 'seconds, above 0 and up to 86400,'} for "${name}".`);
    }
    options[name as Name] = value;
  }
  return options;
}

function parseServer(dsn: string, scheme: string): { url: URL; host: string; options: ConnectionOptions } {
  const url = URL.parse(dsn);
  if (url === null || url.hostname === '' || url.hash !== '' || /[,@]/.test(url.hostname + url.pathname + url.search)) {
    throw invalid(`is not of the form ${scheme}://host:port. Name one server, and percent-encode any password.`);
  }
  const { timeout, retry_after: retryAfter } = readOptions(url.search, { timeout: 0.5, retry_after: 1 });
  return { url, host: url.hostname.replace(/^\[|\]$/g, ''), options: { timeout, retryAfter } };
}

/** @internal A link to the Redis of a DSN, opened on first use. The rate limiter uses it too. */
export function connectRedis(dsn: string): Connection<Redis> {
  const scheme = dsn.startsWith('rediss:') ? 'rediss' : 'redis';
  const { url, host, options } = parseServer(dsn, scheme);
  if (!/^\/?\d*$/.test(url.pathname)) {
    throw invalid(`needs the number of a database as its path: ${scheme}://${url.host}/0`);
  }
  const server = {
    host,
    port: Number(url.port || 6379),
    db: Number(url.pathname.slice(1)),
    username: unescape(url.username),
    password: unescape(url.password),
    tls: scheme === 'rediss' ? { servername: isIP(host) ? undefined : host } : undefined,
  };
  return new Connection(() => openRedis(server), options);
}

function createRedis(dsn: string, scheme: string): RedisAdapter {
  const connection = connectRedis(dsn);
  const { host, pathname } = new URL(dsn);
  return new RedisAdapter(`${scheme}://${host}${pathname}`, connection);
}

function createMemcached(dsn: string): MemcachedAdapter {
  const { url, host, options } = parseServer(dsn, 'memcached');
  if (url.username !== '' || url.password !== '' || url.pathname.length > 1) {
    throw invalid(`for Memcached takes no user, password or path. Write memcached://${url.host}`);
  }
  return new MemcachedAdapter(`memcached://${url.host}`, { host, port: Number(url.port || 11211) }, options);
}

function createChain(dsn: string, directory: string | undefined): CacheAdapterInterface {
  const [, list = '', query = ''] = /^chain\((.*)\)(\?.*)?$/s.exec(dsn) ?? [];
  const parts = list.trim().split(/\s+(?=\w+:\/\/)/);
  if (parts.length < 2) {
    throw invalid('for a chain lists two or more stores, nearest first: chain(memory:// redis://localhost)');
  }
  const { copy_ttl: copyTtl } = readOptions(query, { copy_ttl: 5 });
  return parts
    .map((part) => createAdapter(part, directory))
    .reduceRight((far, near) => new ChainAdapter(near, far, copyTtl));
}

/** The adapter that a DSN names. Nothing is connected or written yet. */
export function createAdapter(text: string, directory: string | undefined): CacheAdapterInterface {
  const dsn = text.trim();
  if (dsn.startsWith('chain(')) {
    return createChain(dsn, directory);
  }
  const [, scheme, rest = ''] = /^(\w+):\/\/(.*)$/s.exec(dsn) ?? [];
  switch (scheme) {
    case 'memory': {
      const limits = readOptions(rest, { max_items: 10_000, max_bytes: 64 * 1024 * 1024 });
      return new MemoryAdapter(limits.max_items, limits.max_bytes);
    }
    case 'file':
      if (rest === '' && directory === undefined) {
        throw invalid('"file://" names no folder. Write one after it: file:///var/lib/app/cache');
      }
      return new FilesystemAdapter(resolve(rest || directory!));
    case 'redis':
    case 'rediss':
      return createRedis(dsn, scheme);
    case 'memcached':
      return createMemcached(dsn);
    default: {
      const problem = scheme ? `has the unknown scheme "${scheme}".${didYouMean(scheme, SCHEMES)}` : 'has no scheme.';
      throw invalid(`${problem} Start it with ${SCHEMES.map((name) => `${name}://`).join(', ')} or chain(.`);
    }
  }
}
