import { describe, expect, it } from 'vitest';
import { columnsOf, ID, mapModel } from './support.ts';

describe('a mapped superclass', () => {
  it('makes a tree of each entity that extends it, with indexes of its own', async () => {
    const registry = await mapModel(`
      @MappedSuperclass() @Index({ name: 'by_rank', fields: ['parent', 'rank'] }) export abstract class Node {
        ${ID}
        @Column() rank!: number;
        @ManyToOne({ inversedBy: 'children' }) parent!: Ref<Node> | null;
        @OneToMany({ mappedBy: 'parent' }) children!: Collection<this>;
        @PrePersist() @PreUpdate() touch() {}
      }
      @Entity() export class Folder extends Node { @PrePersist() own() {} }
      @Entity() export class Topic extends Node {}`);
    for (const { name, table, associations } of registry.all) {
      expect([associations.parent.target, associations.children.target]).toEqual([name, name]);
      expect(table.indexes).toEqual([
        { name: `${table.name}_by_rank`, columns: ['parent_id', 'rank'], unique: false, flags: [] },
      ]);
    }
    expect(registry.get('Folder').callbacks).toEqual({ prePersist: ['touch', 'own'], preUpdate: ['touch'] });
  });

  it('keeps what an override does not mention, and is not changed for its other heirs', async () => {
    const registry = await mapModel(`
      @Entity() export class User { ${ID} }
      @MappedSuperclass() export abstract class Owned<T> {
        ${ID}
        @Column({ length: 10, unique: true }) code!: string;
        @ManyToOne({ cascade: ['persist'] }) @JoinColumn({ onDelete: 'CASCADE' }) owner!: Ref<T>;
      }
      @Entity() @AttributeOverrides({ code: { length: 20 } }) @AssociationOverrides({ owner: { joinColumn: { name: 'uid' } } })
      export class Car extends Owned<User> {}
      @Entity() export class Wheel extends Owned<Car> {}`);
    expect(registry.get('Car')).toMatchObject({
      fields: { code: { length: 20, unique: true } },
      associations: {
        owner: { target: 'App\\Model#User', cascade: ['persist'], joinColumns: [{ name: 'uid', onDelete: 'CASCADE' }] },
      },
    });
    expect(registry.get('Wheel')).toMatchObject({
      fields: { code: { length: 10 } },
      associations: { owner: { target: 'App\\Model#Car', joinColumns: [{ name: 'owner_id' }] } },
    });
  });

  it('may stand in the middle of a hierarchy, whose map is made from the class names', async () => {
    const registry = await mapModel(`
      @Entity({ inheritanceType: 'SINGLE_TABLE' }) @Cache() export abstract class Animal { ${ID} }
      @MappedSuperclass() export abstract class Pet extends Animal { @Column() @Index() name!: string; }
      @Entity() export class Cat extends Pet {}
      @Entity() @DiscriminatorValue('k9') export class Dog extends Pet {}`);
    const dog = registry.get('Dog');
    expect(dog).toMatchObject({
      parents: ['App\\Model#Animal'],
      table: { name: 'animal' },
      fields: { name: { declaredBy: dog.name } },
      cache: { usage: 'READ_ONLY', region: 'app_model_animal' },
    });
    expect(dog.table.indexes).toHaveLength(1);
    expect(dog.discriminator.map).toEqual({ cat: 'App\\Model#Cat', k9: dog.name });
  });
});

describe('an entity that is replaced', () => {
  it('hands its table, its keys and its place in a hierarchy to the subclass', async () => {
    const resolveTargetEntities = [
      { from: 'App\\Model#Tag', to: 'App\\Model#ColouredTag' },
      { from: 'App\\Model#Cat', to: 'App\\Model#Siamese' },
    ];
    const registry = await mapModel(
      `
      @Entity() export class Tag { ${ID} }
      @Entity() export class ColouredTag extends Tag { @Column() colour!: string; }
      @Entity({ inheritanceType: 'JOINED' }) export class Animal { ${ID} @ManyToMany() tags!: Collection<Tag>; }
      @Entity() export class Cat extends Animal {}
      @Entity() export class Siamese extends Cat {}`,
      { resolveTargetEntities },
    );
    expect(registry.all.map(({ shortName, table }) => `${shortName} ${table.name}`)).toEqual([
      'ColouredTag tag',
      'Animal animal',
      'Siamese cat',
    ]);
    expect(registry.get('Cat')).toMatchObject({
      discriminator: { value: 'cat' },
      associations: { tags: { target: 'App\\Model#ColouredTag', joinTable: { name: 'animal_tag' } } },
    });
  });
});

describe('loadClassMetadata listeners', () => {
  it('map fields, associations to interfaces, indexes and listeners', async () => {
    const listener = {
      extensions: ['audited'],
      loadClassMetadata({ mapping, is, mappingOf }) {
        if (mapping.settings.extensions?.audited && !is('Person')) {
          mapping.mapField('revision', { type: 'integer' });
          mapping.mapManyToOne('auditor', { targetEntity: 'Person', inversedBy: 'audits' });
          mapping.addIndex({ fields: ['revision'] });
          mapping.addEntityListener('Auditor');
          mappingOf('Person').configure({ table: 'staff' });
        }
      },
    };
    const registry = await mapModel(
      `
      export interface Person {}
      @Entity() export class User implements Person { ${ID} }
      @Entity() @MappingExtension('audited') export class Invoice { ${ID} }`,
      {
        listeners: [listener],
        files: { 'app/Auditor.ts': 'export class Auditor { preUpdate() {} }' },
      },
    );
    expect(columnsOf(registry.get('Invoice'))).toEqual({ id: 'id', revision: 'revision' });
    expect(registry.get('Invoice')).toMatchObject({
      fields: { revision: { added: true } },
      table: { indexes: [{ columns: ['revision'] }] },
      listeners: { preUpdate: [{ className: 'App\\Auditor', method: 'preUpdate' }] },
    });
    expect(registry.get('User')).toMatchObject({
      table: { name: 'staff' },
      associations: { audits: { kind: 'oneToMany', mappedBy: 'auditor', added: true } },
    });
  });
});
