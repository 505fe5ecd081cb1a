import { param } from 'partita/dependency-injection';
import { expect, test } from 'vitest';
import { compile, compileError, PROBE } from './support.ts';

const classes = {
  ...PROBE,
  'app/Server.ts': `import { Probe } from './Probe.ts';
    export class Server { constructor(port: number, probe?: Probe) {} start() {} static async connect() { return new Server(1); } }`,
};

test.each([
  [
    "a: { class: App\\Probe, arguments: ['@mialer'] }\n  mailer: { class: App\\Probe }",
    'The service "a" (services.yml:2) needs the service "mialer", which does not exist. Did you mean "mailer"?',
  ],
  [
    'a:\n    class: App\\Probe\n    argumnets: []',
    'services.yml:4: services.a: unknown key "argumnets". Did you mean "arguments"?',
  ],
  ['a: { class: App\\Porbe }', /services.yml:2: .*Did you mean "App\\Probe"\?/],
  ['a: ~', 'has no class. Add "class"'],
  [
    "a: { class: App\\Probe, arguments: ['%kernel.debgu%'] }\nparameters: { kernel.debug: true }",
    'services.yml:2: There is no parameter "kernel.debgu". Did you mean "kernel.debug"? The service "a" (services.yml:2) needs it.',
  ],
  [
    "a: { class: App\\Probe, arguments: ['%db.host%'] }\nparameters: { db: { host: x } }",
    '"db" is a map, and a name cannot reach into it',
  ],
  ["a: { class: App\\Probe, arguments: ['%env(itn:PORT)%'] }", 'unknown processor "itn". Did you mean "int"?'],
  [
    "App\\Server: ['%env(PORT)%']",
    'passes the string %env(PORT)% as "$port", which is of type number. Convert it: %env(int:NAME)%.',
  ],
  ['App\\Server: [1, probe]', "A service is written '@id'."],
  ['App\\Server: [1, ~, 3]', 'more arguments than the 2 that Server.constructor() takes'],
  ['App\\Server: { $prot: 1 }', 'Did you mean "$port"?'],
  ['App\\Server: { arguments: [1], calls: [[strat]] }', 'App\\Server has no method "strat". Did you mean "start"?'],
  ['App\\Server: { autowire: false }', 'has no value for the argument "$port"'],
  ['App\\Server: { factory: [~, connect], lazy: true }', 'is made asynchronously, so it cannot be "lazy"'],
  [
    '_defaults: { bind: { $unknown: 1 } }\n  App\\Server: [1]',
    'services.yml:2: "$unknown" is bound, but no service here has such an argument.',
  ],
  ['a: { class: App\\Probe, arguments: [!taged_iterator t] }', 'Did you mean "tagged_iterator"?'],
  [
    'a: { class: App\\Probe, arguments: [!abstract the port] }',
    'abstract argument that nothing has replaced: the port.',
  ],
  ['a: { class: App\\Probe, decoration_priority: 1 }', 'has no effect without "decorates"'],
  ['a: App\\Probe', `Write '@App\\Probe' for an alias`],
  ["a: '@b'", 'services.yml:2: The alias "a" points to "b", which does not exist.'],
  ['App\\: { resource: ap }', 'The resource ap does not exist.'],
  ['Shop\\: { resource: app }', '"Shop\\" finds the class App\\Probe'],
  ['{}\nservcies: {}', 'services.yml:3: Unknown top-level key "servcies". Did you mean "services"?'],
  ["a: { class: App\\Probe, arguments: ['@=1 +'] }", /services\.yml:2.*expression/],
  ['a: { class: App\\Probe, arguments: ["@=service(\'ghost\')"] }', 'needs the service "ghost", which does not exist.'],
])('a mistake in %j is named with its place and its fix', async (services, expected) => {
  expect(await compileError({ ...classes, 'services.yml': `services:\n  ${services}` })).toMatch(expected);
});

test('a cycle is printed whole, with where each service is defined', async () => {
  const message = await compileError({
    ...PROBE,
    'services.yml': `
      services:
        entry: { class: App\\Probe, arguments: ['@a'] }
        a: { class: App\\Probe, arguments: ['@b'] }
        b: { class: App\\Probe, arguments: [{ deep: ['@alias'] }] }
        alias: '@c'
        c: { class: App\\Probe, arguments: ['@a'] }
    `,
  });
  expect(message).toContain(
    'a -> b -> c -> a. Break it: mark one of them "lazy: true", or inject one through "calls".',
  );
  expect(message).toContain('c is defined in services.yml:6');
});

test('a parameter written as a plain string in TypeScript points to param()', async () => {
  const files = { ...PROBE, 'services.yml': 'parameters: { name: shop }' };
  const withArguments = (values) => ({
    configure: (builder) => builder.register('a', 'App\\Probe').setArguments(values),
  });
  expect(await compileError(files, withArguments(['%name%']))).toContain("write param('name')");
  const { container } = await compile(files, withArguments([param('name'), '%count% of 100%', param('%name%!')]));
  expect((await container.get('a')).args).toEqual(['shop', '%count% of 100%', 'shop!']);
});

test('a constructor that throws is reported with its service and its cause', async () => {
  const { container } = await compile({
    'app/Bad.ts': `export class Bad { constructor() { throw new Error('no disk'); } }`,
    'services.yml': 'services:\n  App\\Bad: ~',
  });
  await expect(container.get('App\\Bad')).rejects.toMatchObject({
    message: expect.stringMatching(/"App\\Bad" \(.*services.yml:2\): no disk/),
    cause: { message: 'no disk' },
  });
});

test('a malformed variable is named, and its value is not shown', async () => {
  const { container } = await compile(
    { ...PROBE, 'services.yml': "services:\n  a: { class: App\\Probe, arguments: ['%env(int:PIN)%'] }" },
    { env: { PIN: 'hunter2' } },
  );
  expect(() => container.checkEnvironment()).toThrow(
    /^(?!.*hunter2).*needs a number\. Correct the environment variable PIN\. The service "a" needs it/,
  );
});
