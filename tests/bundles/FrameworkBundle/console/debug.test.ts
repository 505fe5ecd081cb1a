import { parseYaml, validateConfig } from 'partita/config';
import { runCommand } from 'partita/framework-bundle';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { ContainerInspection } from '../../../../bundles/FrameworkBundle/Console/inspection/ContainerInspection.ts';
import { createProject } from '../../../support/project.ts';

const SECRET = 'very-secret-value';
let project;
let kernel;

beforeAll(async () => {
  project = createProject(
    {
      'config/config.yml': `
        parameters:
          app.dsn: 'smtp://%env(MAIL_PASSWORD)%@host'
          env(MAIL_PORT): '25'
        shop_front: { token: '%env(MAIL_PASSWORD)%', stores: { berlin.mitte: { seats: 3 } } }
        services:
          App\\: { resource: ../app/ }
          sender:
            class: App\\Mail#Smtp
            public: true
            arguments: ['%app.dsn%', '%env(int:MAIL_PORT)%']
            calls: [[sign, ['%env(MAIL_KEY)%']]]
            tags: [{ name: app.transport, priority: 5 }]
          audit: { class: App\\Mail#Audit, public: true, arguments: ['@sender', '%env(AUDIT_URL)%'], tags: [kernel.event_listner] }
          post: '@sender'
      `,
      'app/Mail.ts': `
        import { AsEventListener } from 'partita/event-dispatcher';
        import type { CacheWarmerInterface } from 'partita/http-kernel';
        export interface Transport {}
        export interface Clock {}
        export class Smtp implements Transport { constructor(dsn: string, port: number) {} sign(key: string) {} }
        export class Memory implements Transport {}
        export class SystemClock implements Clock {}
        export class Audit { constructor(transport: Transport, url: string) {} }
        export class Warmer implements CacheWarmerInterface { runs = 0; warmUp() { this.runs++; } }
        export class Listener {
          @AsEventListener({ event: 'mail.sent' }) late() {}
          @AsEventListener({ event: 'mail.sent', priority: 9 }) early() {}
        }
      `,
      'shop/ShopFrontBundle.ts': `
        import { dynamic } from 'partita/config';
        import { Extension } from 'partita/dependency-injection';
        import { Bundle } from 'partita/http-kernel';
        import { z } from 'zod';
        const menu = z.object({ label: z.string(), get children() { return z.array(menu).default([]); } });
        export const schema = z.object({
          token: z.string().describe('Signs orders.'),
          discount: z.string().default("it's 5%"),
          retries: dynamic(z.int()).default(3),
          paging: z.object({ mode: z.enum(['pages', 'cursor']).default('pages') }),
          search: z.object({ fuzzy: z.boolean().default(true) }).optional(),
          stores: z.record(z.string(), z.object({ seats: z.number().default(1) })).default({}),
          menu: z.array(menu).default([]),
        });
        export class ShopFrontBundle extends Bundle {
          getContainerExtension() { return Object.assign(new (class extends Extension {})(), { schema }); }
        }
      `,
    },
    { keep: true },
  );
  const { ShopFrontBundle } = await project.import('shop/ShopFrontBundle.ts');
  kernel = await project.boot({ bundles: [new ShopFrontBundle()], env: { MAIL_PASSWORD: SECRET } });
});
afterAll(() => project.remove());

async function text(line) {
  const { stdout, stderr, exitCode } = await runCommand(kernel, line);
  expect({ stderr, exitCode }).toEqual({ stderr: '', exitCode: 0 });
  expect(stdout).not.toContain(SECRET);
  return stdout;
}

const json = async (line) => JSON.parse(await text(`${line} --format=json`));
const failure = async (line) => (await runCommand(kernel, line)).stderr;

test('about names the environment and the bundles', async () => {
  expect(await text('about')).toMatch(/Environment +test\n[^]*Bundles +FrameworkBundle\n +ShopFrontBundle\n/);
  expect(await json('about')).toMatchObject({ node: process.versions.node, projectDir: project.dir, debug: true });
});

test('cache:warmup runs the warmers', async () => {
  expect(await text('cache:warmup')).toContain('is warmed up');
  expect((await kernel.container.get('App\\Mail#Warmer')).runs).toBe(1);
});

describe('debug:container', () => {
  // One real compilation serves all of these runs.
  beforeAll(async () => {
    const inspection = await ContainerInspection.of(kernel);
    const spy = vi.spyOn(ContainerInspection, 'of').mockResolvedValue(inspection);
    return () => spy.mockRestore();
  });

  test('lists services and aliases', async () => {
    expect(await text('debug:container')).toMatch(/\npost +alias of sender\n[^]*\nsender +App\\Mail#Smtp\n/);
  });

  test('shows one service through its alias, with %env()% as it is written', async () => {
    expect(await json('debug:container post')).toMatchObject({
      id: 'sender',
      source: expect.stringMatching(/config\/config.yml:7$/),
      public: true,
      aliases: ['post'],
      arguments: ['smtp://%env(MAIL_PASSWORD)%@host', '%env(int:MAIL_PORT)%'],
      calls: [{ method: 'sign', arguments: ['%env(MAIL_KEY)%'] }],
      tags: [{ name: 'app.transport', attributes: { priority: 5 } }],
      usedBy: ['audit'],
    });
  });

  test('finds a class whose backslashes the shell dropped, and says why it cannot be made', async () => {
    expect(await text('debug:container AppMail#smtp')).toMatch(/Error +Cannot autowire App\\Mail#Smtp/);
  });

  test('shows tags, parameters and variables', async () => {
    expect(await text('debug:container --tag=app.transport')).toMatch(/sender +\{ priority: 5 \}/);
    expect(await json('debug:container --parameter=app.dsn')).toEqual({
      'app.dsn': 'smtp://%env(MAIL_PASSWORD)%@host',
    });
    const variables = await text('debug:container --env-vars');
    expect(variables).toMatch(/MAIL_KEY +missing +%env\(MAIL_KEY\)% +@sender\nMAIL_PASSWORD +set /);
    expect(variables).toMatch(/MAIL_PORT +default +%env\(int:MAIL_PORT\)%/);
  });

  test('refuses a wrong name and two questions at once', async () => {
    expect(await failure('debug:container sendre')).toContain('Did you mean "sender"?');
    expect(await failure('debug:container --tags --parameters')).toContain('Give only one of');
  });
});

test('debug:autowiring shows what a type gives, and ambiguous types on request', async () => {
  const usual = await text('debug:autowiring');
  expect(usual).toMatch(/App\\Mail#Clock +App\\Mail#SystemClock\n[^]*LoggerInterface +logger\n/);
  expect(usual).not.toContain('Transport');
  expect(await json('debug:autowiring mail#transport')).toEqual([
    { type: 'App\\Mail#Transport', services: ['App\\Mail#Memory', 'sender'] },
  ]);
});

test('debug:event-dispatcher shows listeners in calling order', async () => {
  expect(await text('debug:event-dispatcher')).toMatch(
    /mail.sent\n[^]*1 +App\\Mail#Listener::early +9\n +2 .*::late +0/,
  );
  expect(Object.keys(await json('debug:event-dispatcher mail'))).toEqual(['mail.sent']);
  expect(await failure('debug:event-dispatcher mail.snet')).toContain('Did you mean "mail.sent"?');
});

test('debug:config shows the merged config, or a part of it', async () => {
  expect(await json('debug:config')).toEqual(['framework', 'shop_front']);
  expect(parseYaml(await text('debug:config ShopFrontBundle')).shop_front).toMatchObject({
    token: '%env(MAIL_PASSWORD)%',
    paging: { mode: 'pages' },
  });
  expect(await json('debug:config shop_front stores.berlin.mitte.seats')).toBe(3);
  expect(await failure('debug:config shop_front.pagin')).toContain('has no key "pagin". Did you mean "paging"?');
  expect(await failure('debug:config framwork')).toContain('Did you mean "framework"?');
});

describe('config:dump-reference', () => {
  test('shows defaults as values, and everything else as comments', async () => {
    expect((await text('config:dump-reference shop_front')).split('\n')).toEqual([
      'shop_front:',
      '  # Signs orders.',
      '  # token: ~ # required: text',
      "  discount: 'it''s 5%%' # text",
      '  retries: 3 # a whole number | %env()%',
      '  paging:',
      "    mode: 'pages' # pages | cursor",
      '  # search:',
      '    # fuzzy: true # true or false',
      '  stores: {} # a map',
      '    # <name>:',
      '      # seats: 1 # a number',
      '  menu: [] # a list',
      '    # -',
      '      # label: ~ # required: text',
      '      # children: [] # a list, each the same as above',
      '',
    ]);
    expect(await json('config:dump-reference shop_front stores.any.seats')).toMatchObject({ default: 1 });
  });

  test('of the framework is valid config that changes nothing', async () => {
    const { schema } = (await kernel.createContainerBuilder()).extensions.get('framework');
    const reference = parseYaml((await text('config:dump-reference framework')).replaceAll('%%', '%')).framework;
    expect(validateConfig(schema, reference, 'framework')).toEqual(validateConfig(schema, {}, 'framework'));
  });
});

describe('lint:container', () => {
  test('warns of a misspelt tag, and not of a class from a folder that is also written out', async () => {
    const { exitCode, stdout, stderr } = await runCommand(kernel, 'lint:container');
    expect([exitCode, stdout]).toEqual([0, '[OK] The container of "test" is valid, with 1 warning.\n']);
    expect(stderr).toMatch(
      /^\[WARNING\] .*config.yml:\d+: Nothing looks for the tag "kernel.event_listner" of "audit"/,
    );
    expect((await runCommand(kernel, 'lint:container --strict')).exitCode).toBe(1);
  });

  test('reports missing variables on request', async () => {
    const { exitCode, stdout } = await runCommand(kernel, 'lint:container --resolve-env-vars --format=json');
    expect(exitCode).toBe(1);
    expect(JSON.parse(stdout).errors.join('\n')).toMatch(/MAIL_KEY is not set[^]*AUDIT_URL is not set/);
  });
});

describe('lint:yaml', () => {
  test('checks folders, globs and files as people save them, and reports each broken one', async () => {
    project.write({
      'yaml/good.yml': Buffer.from('\uFEFFa: !tagged é\r\n', 'utf16le'),
      'yaml/deep/bare.yaml': 'a: 1\nb: @service\n',
      'yaml/twice.yml': 'a: 1\na: 2\n',
      'yaml/notes.txt': '{',
    });
    const lint = (...words) => runCommand(kernel, ['lint:yaml', ...words]);
    const { exitCode, stderr } = await lint(project.path('yaml'));
    expect(exitCode).toBe(1);
    expect(stderr).toMatch(/bare.yaml:2: .*must be quoted[^]*twice.yml:2: [^]*3 YAML files checked, 2 with errors/);
    expect(await lint(project.path('yaml/g*.yml'))).toMatchObject({ exitCode: 0, stderr: '' });
    const verdicts = JSON.parse((await lint(project.path('yaml/twice.yml'), '--format=json')).stdout);
    expect(verdicts).toMatchObject([{ valid: false, line: 2 }]);
    expect((await lint(project.path('missing.yml'))).stderr).toContain('There is no file or folder');
    expect((await lint(project.path('app'))).stderr).toContain('There is no .yml or .yaml file');
  });

  test('reads stdin for "-"', async () => {
    expect((await runCommand(kernel, 'lint:yaml -', { stdin: 'a: 1\n\tb: 2' })).stderr).toContain('stdin:2');
  });
});
