import { describe, expect, it } from 'vitest';
import { faultOf, ID } from './support.ts';

const B = `@Entity() export class B { ${ID} }`;
const entity = (members, more = B, decorators = '') =>
  `@Entity() ${decorators} export class A { ${ID}\n${members} }\n${more}`;

describe('a fault in decorators is named with its line and its fix', () => {
  it.each([
    ['the cascade merge', entity("@ManyToOne({ cascade: ['merge'] }) b!: B;"), 'Model.ts:2: A.b.cascade'],
    ['no id', '@Entity() export class A {}', 'Model.ts:1: A: an entity needs an id'],
    [
      'an unknown option',
      entity('@Column({ lenght: 3 }) a!: string;'),
      'Model.ts:2: A.a: unknown key "lenght". Did you mean "length"?',
    ],
    [
      'an unknown type',
      entity(`@Column({ type: 'strnig' }) a!: string;`),
      'Model.ts:2: A: "a" has the unknown type "strnig". Did you mean "string"?',
    ],
    ['a private field with no type', entity('@Column() private a!: string;'), 'Model.ts:2: A: "a" is private'],
    ['a class as a column', entity('@Column() b!: B;'), '"b" is declared as B, which tells no column type'],
    [
      'a decimal as a number',
      entity('@Column({ scale: 2 }) a!: number;'),
      'Declare it as string, or use the type "float"',
    ],
    ['a getter alone', entity(`@Column() get a(): string { return ''; }`), '"a" is a method or has only a getter'],
    ['a column and a relation', entity('@Column() @ManyToOne() b!: Ref<B>;'), '"b" has @Column() and @ManyToOne()'],
    [
      'a callback on a property',
      entity('@PrePersist() a!: string;'),
      '@PrePersist() belongs on a method, not on a property',
    ],
    [
      'one column twice',
      entity(`@Column() a!: string; @Column({ name: 'A' }) b!: string;`),
      '"b" and "a" both use the column "A"',
    ],
    [
      'a field on a key column',
      entity('@Column() bId!: number; @ManyToOne() b!: Ref<B>;'),
      '"b" and "bId" both use the column "b_id"',
    ],
    [
      'one table twice',
      entity('', `@Entity({ table: 'a' }) export class B { ${ID} }`),
      'Model.ts:3: B: the table "a" is that of A already',
    ],
    [
      'one join table twice',
      entity('@ManyToMany() x!: Collection<B>; @ManyToMany() y!: Collection<B>;'),
      'the table "a_b" is that of A.x already',
    ],
    ['an array as a collection', entity('@ManyToMany() b!: B[];'), 'Declare it as Collection<B>.'],
    ['a relation with no target', entity('@ManyToOne() b;'), 'the target of "b" is not known'],
    [
      'a target that is no entity',
      entity('@ManyToOne() b!: Ref<B>;', 'export class B {}'),
      'Model.ts:2: A.b refers to B, which is not an entity',
    ],
    [
      'an interface that none implements',
      entity('@ManyToOne() b!: Ref<I>;', 'export interface I {}'),
      'Write "implements I" on one',
    ],
    [
      'an interface that two implement',
      entity(
        '@ManyToOne() b!: Ref<I>;',
        `export interface I {} @Entity() export class X implements I { ${ID} } @Entity() export class Y implements I { ${ID} }`,
      ),
      'A.b refers to I, which may mean X or Y. Choose one under doctrine.orm.resolve_target_entities:\n    I: X',
    ],
    [
      'an inverse side over a plain property',
      entity(`all: string[] = []; @ManyToOne({ inversedBy: 'all' }) a!: Ref<A>;`),
      'which is declared as string[]',
    ],
    [
      'an extension that a subclass clashes with',
      entity(
        '',
        '@Entity() export class B extends A { @Column() x!: string; }\n@EntityExtension(A) export class X { @Column() x!: string; }',
        `@InheritanceType('JOINED')`,
      ),
      'Model.ts:3: B: "x" is added to an entity that it extends, at Model.ts:4',
    ],
    [
      'two extensions of one name',
      entity(
        '',
        '@EntityExtension(A) export class X { @Column() x!: string; }\n@EntityExtension(A) export class Y { @Column() x!: string; }',
      ),
      'Model.ts:4: A: "x" is mapped already, at Model.ts:3',
    ],
    [
      'a behaviour in an embeddable',
      entity('@Embedded() e!: E;', `@Embeddable() export class E { @MappingExtension('x') a!: string; }`),
      'where behaviours do not reach',
    ],
    ['a one-to-many with no owner', entity('@OneToMany() b!: Collection<B>;'), '"b" needs "mappedBy"'],
    [
      'a mistyped mappedBy',
      entity(`@ManyToOne() parent!: Ref<A>; @OneToMany({ mappedBy: 'parnet' }) all!: Collection<A>;`),
      'Did you mean "parent"?',
    ],
    [
      'a mistyped inversedBy',
      entity(
        `@ManyToOne({ inversedBy: 'al' }) parent!: Ref<A>; @OneToMany({ mappedBy: 'parent' }) all!: Collection<A>;`,
      ),
      'says "inversedBy: al". Make the two agree',
    ],
    [
      'an inverse side that is taken',
      entity(`@ManyToOne({ inversedBy: 'id' }) b!: Ref<B>;`),
      '"b" is inversed by B.id, which Model.ts:3 maps as something else',
    ],
    [
      'a join column on the inverse side',
      entity(`@OneToOne({ mappedBy: 'a' }) @JoinColumn({ name: 'x' }) b!: Ref<B>;`),
      '"joinColumn" belongs on the other side',
    ],
    [
      'a key to another column',
      entity(`@ManyToOne() @JoinColumn({ referencedColumnName: 'x' }) b!: Ref<B>;`),
      'must refer, one each, to the id of B: "id"',
    ],
    [
      'SET NULL on a required key',
      entity(`@ManyToOne() @JoinColumn({ onDelete: 'SET NULL' }) b!: Ref<B>;`),
      'may not be null',
    ],
    [
      'an unknown order',
      entity(`@ManyToMany({ orderBy: { di: 'ASC' } }) b!: Collection<B>;`),
      'ordered or indexed by "di"',
    ],
    [
      'an index on a property as a column',
      entity('@Column() myName!: string;', '', `@Index({ columns: ['myName'] })`),
      'Did you mean "my_name"?',
    ],
    ['a generated part of an id', entity('@Id() other!: number;'), 'Composite ids are assigned'],
    [
      'an auto-increment string',
      '@Entity() export class A { @Id() @GeneratedValue() id!: string; }',
      'use the strategy UUID',
    ],
    [
      'an id that refers to itself',
      '@Entity() export class A { @Id() @OneToOne() a!: Ref<A>; }',
      'refers, through associations, to itself',
    ],
    ['a version of text', entity('@Version() v!: string;'), 'must be an integer or a datetime'],
    [
      'an embeddable in itself',
      entity('@Embedded() e!: E;', '@Embeddable() export class E { @Embedded() e!: E; }'),
      'embeds E in itself',
    ],
    [
      'a subclass with no inheritance',
      entity('', '@Entity() export class B extends A {}'),
      'is extended by B. Give it an inheritance type',
    ],
    [
      'a subclass that the map lacks',
      entity('', '@Entity() export class B extends A {}', `@InheritanceType('JOINED') @DiscriminatorMap({ a: 'A' })`),
      'Model.ts:3: B: it is not in the discriminator map of A',
    ],
    [
      'an override of nothing',
      entity('@Column() name!: string;', '', '@AttributeOverrides({ nmae: {} })'),
      'cannot override "nmae"',
    ],
    [
      'an extension that none reads',
      entity(`@Column() @MappingExtension('x') a!: string;`),
      'no listener reads the extension "x"',
    ],
    [
      'a listener with no method',
      entity('', 'export class L {}', '@EntityListeners([() => L])'),
      'its listener L listens to nothing',
    ],
    ['a cached relation to an uncached entity', entity('@ManyToOne() @Cache() b!: Ref<B>;'), 'Add @Cache() to B'],
  ])('%s', async (_fault, source, message) => {
    expect(await faultOf(source)).toContain(message);
  });
});

describe('a fault in a mapping file is named with its line and its fix', () => {
  const yaml = (lines) => ['A.orm.yml', `App\\Model#A:\n  id: { id: ~ }\n${lines}`];
  const xml = (lines) => [
    'A.orm.xml',
    `<doctrine-mapping>\n<entity name="App\\Model#A"><id name="id"/>\n${lines}</entity></doctrine-mapping>`,
  ];

  it.each([
    ['an unknown section', yaml('  feilds: {}'), 'A.orm.yml:3: A: unknown key "feilds". Did you mean "fields"?'],
    [
      'an unknown option',
      yaml('  fields:\n    name:\n      nulable: true'),
      'A.orm.yml:5: A.name: unknown key "nulable". Did you mean "nullable"?',
    ],
    [
      'a wrong value',
      yaml('  fields:\n    name: { length: long }'),
      'A.orm.yml:4: A.name.length: expected a number, but got "long"',
    ],
    [
      'a property that is not declared',
      yaml('  fields:\n    nmae: ~'),
      'A.orm.yml:4: A: "nmae" is mapped, but the class has no such property. Did you mean "name"?',
    ],
    ['a property twice', yaml('  fields:\n    id: ~'), 'A.orm.yml:4: A: "id" is mapped already, at A.orm.yml:2'],
    [
      'an unknown event',
      yaml('  lifecycleCallbacks:\n    prePresist: [x]'),
      'A.orm.yml:4: A.lifecycleCallbacks: unknown key "prePresist"',
    ],
    [
      'an unknown callback',
      yaml('  lifecycleCallbacks:\n    prePersist: [x]'),
      'A.orm.yml:4: A: prePersist calls A.x(), which does not exist',
    ],
    ['an unknown class', ['A.orm.yml', 'App\\Modle: {}'], 'A.orm.yml:1: Cannot find App\\Modle'],
    ['an empty file', ['A.orm.yml', ''], 'A.orm.yml: A mapping file must be a map'],
    ['a list as the document', ['A.orm.yml', '- a'], 'A.orm.yml: A mapping file must be a map'],
    [
      'an unknown element',
      xml('<feild name="name"/>'),
      'A.orm.xml:3: <entity> has no element "feild". Did you mean "field"?',
    ],
    [
      'an unknown attribute',
      xml('<field name="name" lenght="3"/>'),
      'A.orm.xml:3: <field> has no attribute "lenght". Did you mean "length"?',
    ],
    [
      'a wrong attribute',
      xml('<field name="name" nullable="yes"/>'),
      'A.orm.xml:3: A.name.nullable: expected true or false, but got "yes"',
    ],
    ['a missing attribute', xml('<field type="text"/>'), 'A.orm.xml:3: <field> needs the attribute "name"'],
    ['an element twice', xml('<id name="id"/>'), 'A.orm.xml:3: "id" is written already, at A.orm.xml:2'],
    [
      'a module with no mapping',
      ['A.orm.ts', 'export default {};'],
      'A.orm.ts: A mapping file must have defineMapping(...)',
    ],
  ])('%s', async (_fault, [name, content], message) => {
    const files = { [`app/${name}`]: content };
    expect(await faultOf('export class A { id!: number; name!: string; }', { files })).toContain(message);
  });

  it('refuses to replace an entity that others of its hierarchy extend', async () => {
    const source = entity(
      '',
      '@Entity() export class B extends A {} @Entity() export class C extends A {}',
      `@InheritanceType('JOINED')`,
    );
    const resolveTargetEntities = [{ from: 'App\\Model#A', to: 'App\\Model#B' }];
    expect(await faultOf(source, { resolveTargetEntities })).toContain('A: B cannot replace it');
  });

  it('refuses a class that two sources map', async () => {
    const files = { 'app/A.orm.yml': 'App\\Model#A: { id: { id: ~ } }' };
    expect(await faultOf(entity(''), { files })).toContain('A.orm.yml:1: A: it is mapped already, at Model.ts:1');
  });
});
