import { chmodSync, readFileSync, statSync } from 'node:fs';
import * as fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { literal } from '../../../bundles/MakerBundle/Code/literals.ts';
import { parseField } from '../../../bundles/MakerBundle/Entity/parseField.ts';
import { Changes } from '../../../bundles/MakerBundle/Files/Changes.ts';
import { MakerError } from '../../../bundles/MakerBundle/MakerError.ts';
import { createWorkshop } from './workshop.ts';

let workshop;

beforeAll(async () => {
  workshop = await createWorkshop({}, { keep: true });
  await workshop.generate('doctrine:generate:entity Owner name');
});

afterAll(() => workshop.remove());

const BEFORE = `// Café © header

import { Entity, GeneratedValue, Id } from "partita/mapping" // kept

/** A 😀 class { with } braces */
@Entity()
export class NAME {
\t@Id() @GeneratedValue() id!: number // the key

\tdescribe(): string {
\t\treturn "}"
\t}
}
`;
const AFTER = BEFORE.replace('{ Entity, GeneratedValue, Id }', '{ Column, Entity, GeneratedValue, Id, ManyToOne }')
  .replace('// kept\n', '$&import type { Ref } from "partita/orm"\nimport type { Owner } from "./Owner.ts"\n')
  .replace('// the key\n', '$&\t@Column() title!: string;\n\t@ManyToOne() owner!: Ref<Owner>;\n');

test.each([
  ['Plain', (text) => Buffer.from(text)],
  ['Windows', (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`)],
  ['Little', (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['Big', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
  ['Unfinished', (text) => Buffer.from(text.trimEnd().replaceAll('\n', '\r'))],
])('adding to a class keeps its comments, tabs, line ends, encoding and mode (%s)', async (name, encode) => {
  const file = `app/Entity/${name}.ts`;
  workshop.write({ [file]: encode(BEFORE.replace('NAME', name)) });
  chmodSync(workshop.path(file), 0o640);

  await workshop.generate(`doctrine:generate:entity ${name} title owner:ManyToOne:Owner`);

  expect(readFileSync(workshop.path(file), 'latin1')).toBe(encode(AFTER.replace('NAME', name)).toString('latin1'));
  expect(statSync(workshop.path(file)).mode & 0o777).toBe(0o640);
});

test('questions build the same entity as arguments do', async () => {
  const answers = ['Asked', 'title', '', '80', 'n', 'y', 'seenAt', '', 'y', 'owner', 'ManyToOne', 'Owner', 'y', '', ''];
  await workshop.generate('doctrine:generate:entity', answers);
  await workshop.generate(
    'doctrine:generate:entity Told title:string:80:unique seenAt:datetime:nullable owner:ManyToOne:Owner:nullable',
  );

  expect(workshop.read('app/Entity/Asked.ts')).toBe(workshop.read('app/Entity/Told.ts').replace('Told', 'Asked'));
  expect(workshop.read('app/Entity/Told.ts')).toContain('@Column() seenAt: Date | null = null;');
});

test('a superclass relates to a new interface, and an entity extends the one and implements the other', async () => {
  await workshop.generate('doctrine:generate:entity Offer seller:ManyToOne:SellerInterface --mapped-superclass');
  workshop.write({ 'app/Model/NamedInterface.ts': 'export interface NamedInterface { name: string }' });
  const line = 'doctrine:generate:entity Deal --extends Offer --implements SellerInterface --implements NamedInterface';

  expect(await workshop.refusal(line)).toContain('demands "name: string"');
  await workshop.generate(`${line} name`);
  expect(workshop.read('app/Model/SellerInterface.ts')).toBe('export interface SellerInterface {}\n');
  expect(workshop.read('app/Entity/Deal.ts')).toContain(
    'export class Deal extends Offer implements SellerInterface, NamedInterface {\n  @Column() name!: string;\n}',
  );
});

test('a file that is saved while a generator works on it is not overwritten', async () => {
  workshop.write({ 'busy.txt': 'first\n' });
  const changes = new Changes(workshop.dir);
  changes.edit(workshop.path('busy.txt')).append('generated');
  workshop.write({ 'busy.txt': 'saved meanwhile\n' });

  await expect(changes.commit(undefined, { force: true })).rejects.toThrow('has changed since the command started');
  expect(workshop.read('busy.txt')).toBe('saved meanwhile\n');
});

test('a dry run prints the file and writes nothing', async () => {
  expect((await workshop.generate('doctrine:generate:entity Dry title --dry-run')).stdout).toContain('class Dry {');
  expect(workshop.has('app/Entity/Dry.ts')).toBe(false);
});

test.each([
  [['../Up'], 'cannot be the name of a class'],
  [['Date'], 'cannot be the name of a class'],
  [["A'b"], 'cannot be the name of a class'],
  [['ShopBundle:Item'], 'There is no bundle "ShopBundle"'],
  [['Item', 'a', 'b:strng'], 'Did you mean "string"?'],
  [['Item', 'constructor'], 'cannot be the name of a property'],
  [['Item', 'a;b'], 'cannot be the name of a property'],
  [['Item', 'a', 'a'], 'has "a" already'],
  [['Item', 'fooBar', 'foo_bar'], 'would have one column'],
  [['Item', 'n:integer:default=x'], 'does not fit'],
  [['Item', 'n:decimal:2,5'], 'as in decimal:10,2'],
  [['Item', 'n:string:nulable'], 'Did you mean "nullable"?'],
  [['Item', 'b:ManyToOne:Nobody'], 'There is no entity App\\Entity\\Nobody'],
  [['Item', 'b:ManyToOne:Owner:inverse=name'], 'App\\Entity\\Owner has "name" already'],
  [['Owner', '--table=other'], 'apply to a new class'],
])('%j is refused, and nothing is written', async (words, message) => {
  expect(await workshop.refusal(['doctrine:generate:entity', ...words])).toContain(message);
});

test('a class with a syntax error, in a legacy encoding or without decorators is left alone', async () => {
  workshop.write({
    'app/Entity/Broken.ts': 'export class Broken {\n  a = ;\n}\n',
    'app/Entity/Legacy.ts': Buffer.from('// caf\xe9\nexport class Legacy {}\n', 'latin1'),
    'app/Entity/Bare.ts': 'export class Bare {}\n',
  });

  expect(await workshop.refusal('doctrine:generate:entity Broken b')).toContain('Broken.ts:2');
  expect(await workshop.refusal('doctrine:generate:entity Legacy b')).toContain('Save the file as UTF-8');
  expect(await workshop.refusal('doctrine:generate:entity Bare b')).toContain('is not mapped by decorators');
});

test('any text is the same text as a literal', async () => {
  const text = fc.string({
    unit: fc.oneof(fc.constantFrom(...'\'"\\`${}\n\r\u2028\0'), fc.string({ unit: 'binary' })),
  });
  const property = fc.property(text, (value) => void expect(new Function(`return ${literal(value)}`)()).toBe(value));

  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test('any field is read or refused with a reason', async () => {
  const part = fc.constantFrom(
    ...'a,string,decimal,enum,OneToMany,10,nullable,default=,inverse=,(,),,toString'.split(','),
  );
  const property = fc.property(fc.array(part), (parts) => {
    try {
      expect(parseField(parts.join(':')).name).toBe(parts[0]);
    } catch (error) {
      expect(error).toBeInstanceOf(MakerError);
    }
  });

  await fc.assert(property, { seed: 1, numRuns: 500 });
});
