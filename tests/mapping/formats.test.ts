import * as fc from 'fast-check';
import { dumpYaml } from 'partita/config';
import { describe, expect, it } from 'vitest';
import { mapSources } from '../support/mapping.ts';
import { createProject, dedent } from '../support/project.ts';
import { comparable, mapModel } from './support.ts';

const PLAIN = `
  export class Watcher { saw() {} }
  export class Posts {}
  export abstract class Base { id!: number; code!: string; owner!: Ref<User>; touch() {} }
  export class User { id!: number; }
  export class Post extends Base { body!: string; subject!: Ref<User>; readers!: Collection<User>; }`;

const YAML = dedent(`
  App\\Model#Base:
    type: mappedSuperclass
    id: { id: { generator: { strategy: SEQUENCE }, sequenceGenerator: { sequenceName: s, initialValue: 5 } } }
    fields: { code: { type: string(10) } }
    manyToOne: { owner: { targetEntity: User } }
    lifecycleCallbacks: { prePersist: [touch] }
  App\\Model#User:
    cache: { usage: READ_WRITE, region: people }
    id: { id: ~ }
  App\\Model#Post:
    readOnly: true
    repositoryClass: Posts
    options: { comment: Café }
    indexes: { words: { columns: [body], flags: [fulltext], options: { lengths: [9] } } }
    fields: { body: { type: text, options: { default: none } } }
    polymorphic: { subject: { targets: { u: User } } }
    manyToMany: { readers: { targetEntity: User, indexBy: id, cascade: [all], cache: ~ } }
    attributeOverride: { code: { column: ref } }
    associationOverride: { owner: { joinColumn: { name: uid }, inversedBy: posts } }
    entityListeners: { Watcher: { postLoad: [saw] } }
`);

const XML = `<doctrine-mapping xmlns="http://doctrine-project.org/schemas/orm/doctrine-mapping">
  <mapped-superclass name="App\\Model#Base">
    <id name="id"><generator strategy="SEQUENCE"/><sequence-generator sequence-name="s" initial-value="5"/></id>
    <field name="code" length="10"/>
    <many-to-one field="owner" target-entity="User"/>
    <lifecycle-callbacks><lifecycle-callback type="prePersist" method="touch"/></lifecycle-callbacks>
  </mapped-superclass>
  <entity name="App\\Model#User"><cache usage="READ_WRITE" region="people"/><id name="id"/></entity>
  <entity name="App\\Model#Post" read-only="true" repository-class="Posts">
    <options><option name="comment">Café</option></options>
    <indexes><index name="words" columns="body" flags="fulltext"><options><option name="lengths"><option>9</option></option></options></index></indexes>
    <field name="body" type="text"><options><option name="default">none</option></options></field>
    <polymorphic field="subject"><targets><target value="u" class="User"/></targets></polymorphic>
    <many-to-many field="readers" target-entity="User" index-by="id"><cache/><cascade><cascade-all/><cascade-merge/></cascade></many-to-many>
    <attribute-overrides><attribute-override name="code"><field column="ref"/></attribute-override></attribute-overrides>
    <association-overrides>
      <association-override name="owner"><join-columns><join-column name="uid"/></join-columns><inversed-by name="posts"/></association-override>
    </association-overrides>
    <entity-listeners><entity-listener class="Watcher"><lifecycle-callback type="postLoad" method="saw"/></entity-listener></entity-listeners>
  </entity>
</doctrine-mapping>`;

const TYPESCRIPT = `
  import { defineMapping } from 'partita/mapping';
  import { Base, Post, Posts, User } from './Model.ts';
  export default [
    defineMapping(Base, {
      type: 'mappedSuperclass',
      id: { id: { sequenceGenerator: { sequenceName: 's', initialValue: 5 } } },
      fields: { code: { length: 10 } },
      manyToOne: { owner: {} },
      lifecycleCallbacks: { prePersist: ['touch'] },
    }),
    defineMapping(User, { cache: { usage: 'READ_WRITE', region: 'people' }, id: { id: {} } }),
    defineMapping(Post, {
      readOnly: true,
      repositoryClass: Posts,
      options: { comment: 'Café' },
      indexes: [{ name: 'words', fields: ['body'], flags: ['fulltext'], options: { lengths: [9] } }],
      fields: { body: { type: 'text', options: { default: 'none' } } },
      polymorphic: { subject: { targets: { u: User } } },
      manyToMany: { readers: { indexBy: 'id', cascade: ['all'], cache: {} } },
      attributeOverride: { code: { column: 'ref' } },
      associationOverride: { owner: { joinColumn: { name: 'uid' }, inversedBy: 'posts' } },
      entityListeners: { Watcher: { postLoad: ['saw'] } },
    }),
  ];`;

const from = async (name, content) => comparable(await mapModel(PLAIN, { files: { [`app/${name}`]: content } }));

describe('mapping files', () => {
  it('carry every part of a mapping', async () => {
    const [post, user] = await from('all.orm.yml', YAML);
    expect(post).toMatchObject({
      readOnly: true,
      repository: { className: 'App\\Model#Posts' },
      table: { options: { comment: 'Café' }, indexes: [{ name: 'words', flags: ['fulltext'], lengths: [9] }, {}] },
      idGenerator: { sequenceName: 's', initialValue: 5 },
      fields: { code: { column: 'ref', length: 10 }, body: { options: { default: 'none' } } },
      associations: {
        owner: { joinColumns: [{ name: 'uid', nullable: true }] },
        readers: {
          indexBy: 'id',
          cascade: ['persist', 'remove', 'refresh', 'detach'],
          cache: { region: 'app_model_post__readers' },
        },
      },
      callbacks: { prePersist: ['touch'] },
      listeners: { postLoad: [{ method: 'saw' }] },
    });
    expect(user).toMatchObject({ cache: { region: 'people' }, associations: { posts: { mappedBy: 'owner' } } });
  });

  it.each([
    ['XML', 'all.orm.xml', XML],
    ['TypeScript', 'all.orm.ts', TYPESCRIPT],
    [
      'YAML with a byte-order mark, CRLF and UTF-16',
      'all.orm.yaml',
      Buffer.from(`\uFEFF${YAML.replaceAll('\n', '\r\n')}`, 'utf16le'),
    ],
  ])('give the same metadata in %s', async (_format, name, content) => {
    expect(await from(name, content)).toEqual(await from('all.orm.yml', YAML));
  });

  it("may have the empty values that Doctrine's exporter writes", async () => {
    const loose = YAML.replace(
      '{ targetEntity: User } }',
      '{ targetEntity: User, mappedBy: null, cascade: {}, joinColumns: {}, orphanRemoval: false } }',
    )
      .replace('cascade: [all]', 'cascade: [persist, remove, merge, refresh, detach]')
      .replace('indexBy: id,', 'indexBy: id, joinTable: null, orderBy: null,')
      .replace('type: string(10)', "length: '10', precision: 0, scale: 0, notUpdatable: false");
    expect(await from('all.orm.yml', loose)).toEqual(await from('all.orm.yml', YAML));
  });

  it('may be as Doctrine imports them from a database', async () => {
    const expected = await from('all.orm.yml', YAML);
    const yaml = YAML.replace('type: text,', 'type: text, length: 0,').replace(
      'readOnly: true',
      'readOnly: true\n  table: null',
    );
    const xml = XML.replace('type="text"><options>', 'type="text" length="0" unique=""><options>');
    const fixed = (option) =>
      from('all.orm.xml', XML.replace('</option></options></field>', `</option>${option}</options></field>`));
    expect([await from('all.orm.yml', yaml), await from('all.orm.xml', xml)]).toEqual([expected, expected]);
    expect(await fixed('<option name="fixed"/>')).toEqual(await fixed('<option name="fixed">false</option>'));
  });

  it('give the same field in YAML and XML, whatever its options', async () => {
    const project = createProject();
    const field = fc.record(
      {
        type: fc.constantFrom('string', 'text', 'integer', 'boolean', 'float', 'decimal'),
        column: fc.stringMatching(/^`?x[a-z_ ]{1,8}$/),
        length: fc.integer({ min: 1, max: 999 }),
        nullable: fc.boolean(),
        unique: fc.boolean(),
        updatable: fc.boolean(),
      },
      { requiredKeys: [] },
    );
    const fallback = fc.oneof(fc.integer(), fc.boolean(), fc.stringMatching(/^[a-z<&'" ]{0,8}$/));
    await fc.assert(
      fc.asyncProperty(field, fallback, async (options, value) => {
        const attributes = Object.entries(options).map(([key, text]) => `${key}="${text}"`);
        const text = String(value).replaceAll('&', '&amp;').replaceAll('<', '&lt;');
        project.write({
          'Tag.orm.yml': dumpYaml({
            'Shop\\Entity\\Tag': { id: { id: {} }, fields: { label: { ...options, options: { default: value } } } },
          }),
          'Tag.orm.xml': `<doctrine-mapping><entity name="Shop\\Entity\\Tag"><id name="id"/><field name="label" ${attributes.join(' ')}>
            <options><option name="default">${text}</option></options></field></entity></doctrine-mapping>`,
        });
        const read = async (type) => comparable(await mapSources([{ type, directory: project.dir }]));
        expect(await read('xml')).toEqual(await read('yml'));
      }),
      { seed: 5, numRuns: 40 },
    );
  });
});
