import { hash } from 'node:crypto';
import type { MemcacheNode } from 'memcache';
import { CacheError } from '../CacheError.ts';
import type { CacheAdapterInterface } from './CacheAdapterInterface.ts';
import { Connection, type ConnectionOptions, type Link } from './Connection.ts';
import { inBatches } from './inBatches.ts';
import { listMemcachedNames } from './listMemcachedNames.ts';

/** Memcached takes names of 250 bytes. A longer one keeps this much, and then a hash. */
const KEPT_LENGTH = 200;
/** Memcached reads a larger lifetime as a date. */
const LONGEST_RELATIVE_TTL = 30 * 24 * 3600;

function escapeKey(key: string): string {
  return key.toWellFormed().replace(/[^!-$&-~]+/gu, encodeURIComponent);
}

function nameOf(key: string): string {
  const name = escapeKey(key);
  return name.length <= KEPT_LENGTH ? name : name.slice(0, KEPT_LENGTH) + hash('sha256', key, 'base64url');
}

/** The key is stored on a line before the text, because a hashed name does not give it back. */
function storeCommand(verb: string, key: string, text: string, ttl: number, token = ''): string {
  const data = `${JSON.stringify(key)}\n${text}`;
  // The server's clock ticks in whole seconds, so an item may go up to one early.
  const seconds = Math.ceil(ttl) + 1;
  const expiry = seconds <= LONGEST_RELATIVE_TTL ? seconds : Math.ceil(Date.now() / 1000) + seconds;
  return `${verb} ${nameOf(key)} 0 ${expiry < 2 ** 31 ? expiry : 0} ${Buffer.byteLength(data)}${token}\r\n${data}`;
}

async function readData(node: MemcacheNode, names: string[]): Promise<Array<string | undefined>> {
  const options = { isMultiline: true, requestedKeys: names };
  const reply = (await node.command(`get ${names.join(' ')}`, options)) as { values?: string[]; foundKeys: string[] };
  const found = new Map(reply.foundKeys.map((name, index) => [name, reply.values?.[index]]));
  return names.map((name) => found.get(name));
}

function textOf(data: string | undefined): string | undefined {
  return data?.slice(data.indexOf('\n') + 1);
}

async function open(host: string, port: number): Promise<Link<MemcacheNode>> {
  const { MemcacheNode } = await import('memcache').catch((cause: unknown) => {
    const message = 'A memcached:// cache needs the package "memcache". Install it: npm install memcache';
    throw new CacheError('cache_unsupported', message, { cause });
  });
  const client = new MemcacheNode(host, port);
  // A socket error also rejects the commands that wait, which is where it is reported.
  client.on('error', () => undefined);
  return {
    client,
    ready: client.connect().then(() => client.socket?.setTimeout(0).unref()),
    isOpen: () => client.isConnected(),
    close: () => void client.disconnect(),
  };
}

/** A store on one Memcached server, of version 1.6 or later. */
export class MemcachedAdapter implements CacheAdapterInterface {
  private readonly connection: Connection<MemcacheNode>;

  constructor(
    readonly description: string,
    private readonly server: { readonly host: string; readonly port: number },
    private readonly options: ConnectionOptions,
  ) {
    this.connection = new Connection(() => open(server.host, server.port), options);
  }

  async read(keys: readonly string[]): Promise<Array<string | undefined>> {
    return (await this.readNames(keys.map(nameOf))).map(textOf);
  }

  async write(texts: ReadonlyArray<readonly [string, string]>, ttl: number): Promise<void> {
    await this.send(texts.map(([key, text]) => storeCommand('set', key, text, ttl)));
  }

  swap(key: string, expected: string | undefined, text: string | undefined, ttl: number): Promise<boolean> {
    const name = nameOf(key);
    return this.connection.run(async (node) => {
      if (expected === undefined && text !== undefined) {
        return (await node.command(storeCommand('add', key, text, ttl))) === 'STORED';
      }
      // The client drops the token of `gets`, so it is asked for first: a change after that fails the swap.
      const [status, [data]] = await Promise.all([node.command(`mg ${name} c`), readData(node, [name])]);
      const token = / c(\d+)/.exec(String(status))?.[1];
      if (textOf(data) !== expected || token === undefined) {
        return data === undefined && expected === undefined;
      }
      const command = text === undefined ? `md ${name} C${token}` : storeCommand('cas', key, text, ttl, ` ${token}`);
      return /^(STORED|HD|OK)/.test(String(await node.command(command)));
    });
  }

  async delete(keys: readonly string[]): Promise<number> {
    const replies = await this.send(keys.map((key) => `delete ${nameOf(key)}`));
    return replies.filter((reply) => reply === 'DELETED').length;
  }

  async *scan(prefix: string): AsyncIterable<string[]> {
    // Fails at once while the server is known to be down.
    await this.send(['version']);
    const start = escapeKey(prefix).slice(0, KEPT_LENGTH);
    const names = await listMemcachedNames(this.server, start, this.options.timeout);
    const hashed = await this.readNames(names.filter((name) => name.length > KEPT_LENGTH));
    const keys = [
      ...names.filter((name) => name.length <= KEPT_LENGTH).map(decodeURIComponent),
      ...hashed.flatMap((data) => (data === undefined ? [] : [JSON.parse(data.split('\n', 1)[0]!) as string])),
    ];
    yield keys.filter((key) => key.startsWith(prefix));
  }

  close(): Promise<void> {
    return this.connection.close();
  }

  private async readNames(names: readonly string[]): Promise<Array<string | undefined>> {
    return (await inBatches(names, (batch) => this.connection.run((node) => readData(node, batch)))).flat();
  }

  private async send(commands: readonly string[]): Promise<unknown[]> {
    const replies = await inBatches(commands, (batch) =>
      this.connection.run((node) => Promise.all(batch.map((command) => node.command(command)))),
    );
    return replies.flat();
  }
}
