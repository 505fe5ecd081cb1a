import { Container } from 'partita/dependency-injection';
import { expect, test } from 'vitest';
import { compile, PROBE } from './support.ts';

const journal = {
  'app/Part.ts': `
    import { setTimeout } from 'node:timers/promises';
    export const journal: string[] = [];
    export class Part {
      #name: string;
      peer?: unknown;
      constructor(name: string, readonly needs?: unknown) { this.#name = name; journal.push('make ' + name); }
      static async open(name: string, needs?: unknown) {
        await setTimeout(1);
        if (name === 'flaky' && !journal.includes('failed')) { journal.push('failed'); throw new Error('down'); }
        return new Part(name, needs);
      }
      static sneaky() { return Promise.resolve(1); }
      async connect() { await setTimeout(1); journal.push('connect ' + this.#name); }
      setPeer(peer: unknown) { this.peer = peer; }
      name() { return this.#name; }
      close() { journal.push('close ' + this.#name); throw new Error('stuck'); }
      async [Symbol.asyncDispose]() { journal.push('dispose ' + this.#name); }
    }
  `,
};

async function parts(services, files = {}) {
  const built = await compile({
    ...journal,
    ...PROBE,
    ...files,
    'services.yml': `services:\n  ${services.join('\n  ')}`,
  });
  return { ...built, journal: (await built.project.import('app/Part.ts')).journal };
}

test('async factories and calls are awaited once, however many ask at the same time', async () => {
  const { container, journal } = await parts([
    'db: { class: App\\Part, factory: [~, open], arguments: [db] }',
    "pool: { class: App\\Part, arguments: [pool, '@db'], calls: [connect: []] }",
    "app: { class: App\\Part, arguments: [app, '@pool'] }",
  ]);
  const [first, second] = await Promise.all([container.get('app'), container.get('app'), container.get('db')]);
  expect(first).toBe(second);
  expect(journal).toEqual(['make db', 'make pool', 'connect pool', 'make app']);
});

test('an async factory that failed is tried again', async () => {
  const { container } = await parts(["db: { factory: 'App\\Part::open', arguments: [flaky] }"]);
  await expect(container.get('db')).rejects.toThrow('down');
  expect((await container.get('db')).name()).toBe('flaky');
});

test('a factory that returns a promise without saying so is refused', async () => {
  const { container } = await parts(["db: { factory: 'App\\Part::sneaky' }"]);
  await expect(container.get('db')).rejects.toThrow('Declare that method "async"');
});

test('an exported function is a factory, and a configurator gets the finished service', async () => {
  const { container } = await parts(
    ['a: { factory: App\\functions#make, arguments: [2], configurator: App\\functions#finish }'],
    {
      'app/functions.ts':
        'export const make = async (size: number) => ({ size }); export function finish(made) { made.size *= 10; }',
    },
  );
  expect(await container.get('a')).toEqual({ size: 20 });
});

test('services are disposed in reverse order, and one failure stops no other', async () => {
  const { container, journal } = await parts([
    'db: { class: App\\Part, arguments: [db] }',
    "pool: { class: App\\Part, arguments: [pool, '@db'], dispose: close }",
    "app: { class: App\\Part, arguments: [app, '@pool'] }",
    'unused: { class: App\\Part, arguments: [unused] }',
  ]);
  await container.get('app');
  await expect(container.dispose()).rejects.toThrow('stuck');
  expect(journal.slice(3)).toEqual(['dispose app', 'close pool', 'dispose db']);
});

test.each(['a', 'b', 'outer'])('a cycle through calls is complete, starting from %s', async (start) => {
  const { container } = await parts([
    "a: { class: App\\Part, arguments: [a], calls: [[setPeer, ['@b']]] }",
    "b: { class: App\\Part, arguments: [b, '@a'] }",
    "outer: { class: App\\Part, arguments: [outer, '@b'] }",
  ]);
  await container.get(start);
  const [a, b] = [await container.get('a'), await container.get('b')];
  expect([a.peer === b, b.needs === a]).toEqual([true, true]);
});

test('a lazy service is made at its first use, breaks a cycle, and keeps its private fields', async () => {
  const { container, journal, project } = await parts([
    "a: { class: App\\Part, arguments: [a, '@b'] }",
    "b: { class: App\\Part, arguments: [b, '@a'], lazy: true }",
  ]);
  const a = await container.get('a');
  expect(await container.get('b')).toBeInstanceOf((await project.import('app/Part.ts')).Part);
  expect(journal).toEqual(['make a']);
  expect(a.needs.name()).toBe('b');
  expect(a.needs.needs).toBe(a);
});

test('a tagged list may contain a service that needs its holder', async () => {
  const { container } = await parts([
    'holder: { class: App\\Part, arguments: [holder, !tagged_iterator part] }',
    "low: { class: App\\Part, arguments: [low, '@holder'], tags: [part] }",
    'high: { class: App\\Part, arguments: [high], tags: [{ name: part, priority: 1 }] }',
  ]);
  const { needs } = await container.get('holder');
  expect([Array.isArray(needs), needs.map((part) => part.name()), [...needs].length]).toEqual([
    true,
    ['high', 'low'],
    2,
  ]);
});

test('a locator and a closure make a service only when asked', async () => {
  const { container, journal } = await parts([
    "holder: { class: App\\Probe, arguments: [!tagged_locator { tag: part, index_by: key }, !service_closure '@b'] }",
    'a: { class: App\\Part, arguments: [a], tags: [{ name: part, key: first }] }',
    'b: { class: App\\Part, arguments: [b], tags: [part] }',
  ]);
  const [locator, closure] = (await container.get('holder')).args;
  expect([locator.keys, journal]).toEqual([['first', 'b'], []]);
  expect([(await locator.get('first')).name(), (await closure()).name()]).toEqual(['a', 'b']);
  expect(() => locator.get('frist')).toThrow('Did you mean "first"?');
});

test('a service that is not shared is new each time, and so is its data', async () => {
  const { container } = await parts(['a: { class: App\\Probe, shared: false, arguments: [[1]] }']);
  (await container.get('a')).args[0].push(2);
  expect((await container.get('a')).args).toEqual([[1]]);
});

test('an optional service is null, left out of a list, or cancels its call', async () => {
  const { container } = await parts([
    "a: { class: App\\Probe, arguments: ['@?no', ['@?no', 1]], calls: [[set, ['@?no']], [set, [2]]] }",
  ]);
  expect((await container.get('a')).args).toEqual([null, [1], 2]);
});

test('an optional reference to a synthetic service is null until that is set', async () => {
  const { container } = await parts([
    "a: { class: App\\Probe, shared: false, arguments: ['@?given'] }",
    'given: { synthetic: true }',
  ]);
  expect((await container.get('a')).args).toEqual([null]);
  container.set('given', 'value');
  expect((await container.get('a')).args).toEqual(['value']);
});

test('a synthetic service must be set, and another can be replaced only before use', async () => {
  const { container } = await parts([
    "a: { class: App\\Probe, arguments: ['@given', '@b'] }",
    'b: { class: App\\Probe }',
    'given: { synthetic: true }',
  ]);
  await expect(container.get('a')).rejects.toThrow("Call container.set('given', ...)");
  container.set('given', 'value');
  container.set('b', 'double');
  expect((await container.get('a')).args).toEqual(['value', 'double']);
  expect(() => container.set('a', {})).toThrow('already in use');
});

test('one plan serves different environments, and holds none of their values', async () => {
  const { plan } = await compile(
    {
      ...PROBE,
      'token.txt': 'from a file\n',
      'services.yml':
        "parameters: { name: shop }\nservices:\n  a: { class: App\\Probe, arguments: ['%env(resolve:DSN)%', '%env(key:port:url:resolve:DSN)%', '%env(trim:file:FILE)%'] }",
    },
    { env: { DSN: 'compile-time' } },
  );
  const { path } = (await import('../support/project.ts')).createProject({ token: ' secret\r\n' });
  expect(JSON.stringify(plan)).not.toContain('compile-time');
  expect(
    (await new Container(plan, { DSN: 'https://localhost:443/%name%', FILE: path('token') }).get('a')).args,
  ).toEqual(['https://localhost:443/shop', 443, 'secret']);
});
