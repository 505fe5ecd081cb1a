import { expect, test } from 'vitest';
import { compile, compileError } from './support.ts';

const mail = {
  'app/Mail/MailerInterface.ts': 'export interface MailerInterface { send(): string }',
  'app/Mail/Smtp.ts': `import type { MailerInterface } from './MailerInterface.ts';
    export class Smtp implements MailerInterface { send() { return 'smtp'; } }`,
  'app/Newsletter.ts': `import type { MailerInterface } from './Mail/MailerInterface.ts';
    export class Newsletter {
      constructor(readonly mailer: MailerInterface) {}
    }`,
};
const log = {
  'app/Mail/Log.ts': `import type { MailerInterface } from './MailerInterface.ts';
    export class Log implements MailerInterface { send() { return 'log'; } }`,
};
const folder = 'services:\n  App\\: { resource: app }\n';

test('an undecorated class gets the one service that implements its interface', async () => {
  const { container, project } = await compile({ ...mail, 'services.yml': folder });
  const { Newsletter } = await project.import('app/Newsletter.ts');
  expect((await container.get(Newsletter)).mailer.send()).toBe('smtp');
});

test('two implementations are an error that names both, the place and the alias to write', async () => {
  const message = await compileError({
    ...mail,
    ...log,
    'services.yml':
      'services:\n  App\\Newsletter: ~\n  smtp_mailer: { class: App\\Mail\\Smtp }\n  log_mailer: { class: App\\Mail\\Log }',
  });
  expect(message).toBe(
    'Cannot autowire App\\Newsletter (app/Newsletter.ts:3): argument "mailer" needs MailerInterface, which "smtp_mailer" and ' +
      `"log_mailer" both implement. Choose one in config/services.yml:\n    App\\Mail\\MailerInterface: '@smtp_mailer'`,
  );
});

test('an interface that nothing implements stops the compilation', async () => {
  const message = await compileError({ ...mail, 'services.yml': 'services:\n  App\\Newsletter: ~' });
  expect(message).toMatch(/app\/Newsletter\.ts:3.*no service implements\. Write "implements MailerInterface"/);
});

test('an alias decides, and one with an argument name decides for that name', async () => {
  const { container } = await compile({
    ...mail,
    ...log,
    'app/Alerts.ts': `import type { MailerInterface } from './Mail/MailerInterface.ts';
      export class Alerts { constructor(readonly mailer: MailerInterface, readonly spare: MailerInterface, readonly all: MailerInterface[]) {} }`,
    'services.yml': `${folder}  App\\Mail\\MailerInterface: '@App\\Mail\\Smtp'\n  App\\Mail\\MailerInterface $spare: '@App\\Mail\\Log'`,
  });
  const alerts = await container.get('App\\Alerts');
  expect([alerts.mailer, alerts.spare, ...alerts.all].map((mailer) => mailer.send())).toEqual([
    'smtp',
    'log',
    'log',
    'smtp',
  ]);
});

test('named arguments win over @Autowire, that over bind, and defaults fill the rest', async () => {
  const { container } = await compile({
    'app/Report.ts': `import { Autowire } from 'partita/dependency-injection';
      interface Absent {}
      export class Report {
        constructor(@Autowire('decorated') readonly a: string, @Autowire('%title%!') readonly b: string, readonly c: string,
          readonly d = 4, readonly e: Absent | null, readonly f?: Absent) {}
      }
      export class Inherited extends Report {}
      export class Own extends Report { constructor(c: string) { super(c, c, c, 0, null); } }`,
    'services.yml': `
      parameters: { title: Sales }
      services:
        _defaults: { bind: { $b: bound, string $c: bound } }
        App\\: { resource: app }
        App\\Report: { $a: named }
    `,
  });
  expect({ ...(await container.get('App\\Report')) }).toEqual({
    a: 'named',
    b: 'Sales!',
    c: 'bound',
    d: 4,
    e: null,
    f: undefined,
  });
  expect((await container.get('App\\Report#Inherited')).a).toBe('decorated');
  expect((await container.get('App\\Report#Own')).a).toBe('bound');
});

test('a decorator gets the inner service by type, and does not make the type ambiguous', async () => {
  const { container } = await compile({
    ...mail,
    'app/Mail/Loud.ts': `import { AsDecorator } from 'partita/dependency-injection';
      import type { MailerInterface } from './MailerInterface.ts';
      import { Smtp } from './Smtp.ts';
      @AsDecorator(Smtp) export class Loud implements MailerInterface {
        constructor(private inner: MailerInterface) {}
        send() { return this.inner.send().toUpperCase(); }
      }`,
    'services.yml': folder,
  });
  expect((await container.get('App\\Newsletter')).mailer.send()).toBe('SMTP');
});

test('interfaces, _instanceof and @Autoconfigure add tags, and exclusions keep classes out', async () => {
  const { builder } = await compile(
    {
      ...mail,
      ...log,
      'app/Parts.ts': `import { Autoconfigure, Exclude } from 'partita/dependency-injection';
        @Autoconfigure({ tags: [{ name: 'part', priority: 2 }] }) export abstract class Part {}
        export class Wheel extends Part {}
        @Exclude() export class Spare extends Part {}`,
      'services.yml': `
        services:
          _instanceof: { App\\Mail\\MailerInterface: { tags: [local] } }
          App\\: { resource: app, exclude: 'app/{Newsletter,Other}.ts' }
          App\\Mail\\Log: { autoconfigure: false }
      `,
    },
    { configure: (container) => container.registerForAutoconfiguration('App\\Mail\\MailerInterface').addTag('mailer') },
  );
  const tagged = (tag) => builder.findTagged(tag).map(({ id }) => id);
  expect([tagged('mailer'), tagged('local'), tagged('part')]).toEqual([
    ['App\\Mail\\Smtp'],
    ['App\\Mail\\Log', 'App\\Mail\\Smtp'],
    ['App\\Parts#Wheel'],
  ]);
  expect(builder.has('App\\Newsletter')).toBe(false);
});

test('a class in a folder that cannot be autowired is harmless until something needs it', async () => {
  const money = { 'app/Money.ts': 'export class Money { constructor(amount: number) {} }' };
  const { container } = await compile({ ...money, 'services.yml': folder });
  await expect(container.get('App\\Money')).rejects.toThrow('argument "amount" is of type number');
  const till = {
    'app/Till.ts': `import { Money } from './Money.ts'; export class Till { constructor(money: Money) {} }`,
  };
  expect(await compileError({ ...money, ...till, 'services.yml': `${folder}  App\\Till: ~` })).toContain(
    'arguments: { $amount: ... }',
  );
});
