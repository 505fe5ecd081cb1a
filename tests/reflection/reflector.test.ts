import { attributesOf, defineAttribute, Reflector } from 'partita/reflection';
import { afterAll, expect, test } from 'vitest';
import { createProject } from '../support/project.ts';

const project = createProject(
  {
    'package.json': '{ "name": "shop", "type": "module" }',
    'app/Model/Sender.ts':
      'export interface Named { name: string } export interface Sender extends Named { send(): void }',
    'app/Model/index.ts': `export * from './Sender.js'; export { Base as Renamed } from './Base'; export * from './index.ts';`,
    'app/Model/Base.ts': `
      export class Box<T> {}
      export abstract class Base<T> {
        items!: T[];
        constructor(protected readonly box: Box<T>) {}
        async load(id: number): Promise<T> { throw new Error(); }
      }
    `,
    'app/Mailer.ts': `
      import * as model from './Model/index.ts';
      import { Renamed, type Sender as Post } from './Model/index.ts';
      import type { Client } from 'client-kit';
      import type { Gone } from './nowhere.ts';
      enum Level { Low = 1, High }
      const SIZES = ['s', 'm'] as const;
      type Maybe<T> = T | null;
      type Tree = { children: Tree[] };
      type Loop = Loop[];
      export class Mailer extends Renamed<Date> implements Post {
        retries = 3;
        createdAt = new Date();
        note?: string;
        level!: Level;
        size!: (typeof SIZES)[number];
        state!: 'on' | 'off' | null;
        maybe!: Maybe<model.Sender>;
        client!: Client;
        gone!: Gone;
        tree!: Tree;
        loop!: Loop;
        get name(): string { return ''; }
        static create(page = 1, ...rest: readonly string[]): Mailer { throw new Error(); }
        send() {}
      }
    `,
    'app/Broken.ts': 'export class Broken {\n  constructor(: string) {}\n}',
    'node_modules/client-kit/package.json':
      '{ "name": "client-kit", "type": "module", "exports": { ".": "./dist/index.js" } }',
    'node_modules/client-kit/dist/index.js': `export { Client } from './Client.js';`,
    'node_modules/client-kit/dist/index.d.ts': `export { Client } from './Client.ts';`,
    'node_modules/client-kit/dist/Client.js': 'export class Client {}',
    'node_modules/client-kit/dist/Client.d.ts':
      'export declare class Client { private secret; constructor(url: string, retries?: number); }',
  },
  { keep: true },
);
afterAll(project.remove);

const reflector = new Reflector({ projectDir: project.dir, roots: { App: 'app' } });
const mailer = reflector.reflect('App\\Mailer');

test('supertypes are followed through aliases, barrels and interfaces', () => {
  expect([...mailer.supertypes.values()].map(({ name }) => name)).toEqual([
    'App\\Model\\Base',
    'App\\Model\\Sender',
    'App\\Model\\Sender#Named',
  ]);
  expect(reflector.isSubtype(mailer, 'App\\Model\\Sender#Named')).toBe(true);
  expect(reflector.isSubtype(mailer, 'App\\Model\\Base#Box')).toBe(false);
});

test('inherited members have the type arguments filled in', () => {
  expect(mailer.constructorParameters).toMatchObject([
    { name: 'box', type: { shortName: 'Box', arguments: [{ name: 'Date' }] }, location: { line: 4 } },
  ]);
  expect(mailer.methods.get('load')).toMatchObject({ async: true, returnType: { arguments: [{ name: 'Date' }] } });
});

test.each([
  ['retries', { kind: 'number', nullable: false }],
  ['createdAt', { kind: 'global', name: 'Date' }],
  ['note', { kind: 'string', nullable: true }],
  ['level', { kind: 'enum', values: [1, 2] }],
  ['size', { kind: 'enum', values: ['s', 'm'] }],
  ['state', { kind: 'enum', values: ['on', 'off'], nullable: true }],
  ['maybe', { kind: 'interface', name: 'App\\Model\\Sender', nullable: true }],
  ['client', { kind: 'class', name: 'client-kit#Client' }],
  ['gone', { kind: 'unresolved', reason: expect.stringContaining('./nowhere.ts') }],
  ['tree', { kind: 'interface', shortName: 'Tree' }],
  ['loop', { kind: 'array', element: { shortName: 'Loop' } }],
  ['name', { kind: 'string' }],
  ['items', { kind: 'array', element: { name: 'Date' } }],
])('the type of the property %s is read', (name, type) => {
  expect(mailer.properties.get(name).type).toMatchObject(type);
});

test('defaults and rest parameters are read', () => {
  expect(mailer.staticMethods.get('create').parameters).toMatchObject([
    { name: 'page', optional: true, type: { kind: 'number' } },
    { name: 'rest', rest: true, type: { element: { kind: 'string' } } },
  ]);
});

test('a packaged class is read from its .d.ts, by its name and by its object alike', async () => {
  const byName = reflector.reflect('client-kit#Client');
  expect(byName.constructorParameters).toMatchObject([{ name: 'url' }, { name: 'retries', optional: true }]);
  expect(reflector.reflect(await reflector.load(byName)).key).toBe(byName.key);
});

test('a name gives the class object that the test itself imports', async () => {
  const { Base } = await project.import('app/Model/Base.ts');
  expect(await reflector.load('App\\Model\\Base')).toBe(Base);
  expect(reflector.reflect(Base).name).toBe('App\\Model\\Base');
});

test.each([
  ['App\\Mialer', 'Did you mean "App\\Mailer"?'],
  ['App\\Sender', 'Did you mean "App\\Model\\Sender"?'],
  ['Ap\\Mailer', 'Did you mean "App"?'],
  ['client-kit#Clinet', 'Did you mean "Client"?'],
  ['absent-kit#Client', 'Is the package installed?'],
  ['App\\Broken', /app\/Broken\.ts:2: Unexpected token/],
])('the name %s gets an error with the fix', (name, message) => {
  expect(() => reflector.reflect(name)).toThrow(message);
});

test('attributes are listed ancestors first and as they are written', () => {
  const Note = defineAttribute((text) => text);
  class Parent {
    @Note('parent') field;
  }
  class Child extends Parent {
    @Note('upper') @Note('lower') method(@Note('parameter') _value) {}
  }
  expect(
    attributesOf(Child, Note)
      .filter(({ parameter }) => parameter === undefined)
      .map(({ value }) => value),
  ).toEqual(['parent', 'upper', 'lower']);
  expect(attributesOf(Child, Note).find(({ parameter }) => parameter === 0)).toMatchObject({
    member: 'method',
    value: 'parameter',
  });
  expect(attributesOf(Parent, Note)).toHaveLength(1);
});
