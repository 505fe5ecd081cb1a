import { DefaultNamingStrategy, UnderscoreNamingStrategy } from 'partita/mapping';
import { describe, expect, it } from 'vitest';
import { columnsOf, ID, mapModel, namesOf } from './support.ts';

describe('fields', () => {
  it('take their type and nullability from the declared type', async () => {
    const registry = await mapModel(
      `
      export enum Level { Low = 1, High = 2 }
      export interface Settings { theme: string }
      @Entity() export class Thing {
        @Id() @GeneratedValue('UUID') id?: string;
        @Column() name = '';
        @Column() count!: number | null;
        @Column() big!: bigint;
        @Column({ type: 'bigint' }) bigText!: string;
        @Column({ precision: 20, scale: 4 }) price!: string;
        @Column() active = true;
        @Column() at?: Date;
        @Column() state!: 'draft' | 'live';
        @Column() level!: Level;
        @Column() settings!: Settings;
        @Column() list!: string[];
        @Column() bytes!: Buffer;
        @Column({ type: 'text', nullable: true }) private secret!: string | null;
        @Column({ type: 'money' }) custom!: object;
        @Version() version!: number;
      }`,
      { types: ['money'] },
    );
    const { fields, versionField, idGenerator } = registry.get('Thing');
    expect(fields).toMatchObject({
      id: { type: 'guid', nullable: false, id: true },
      name: { type: 'string', length: 255, nullable: false },
      count: { type: 'integer', nullable: true },
      big: { type: 'bigint', bigintAs: 'bigint' },
      price: { type: 'decimal', precision: 20, scale: 4 },
      active: { type: 'boolean' },
      at: { type: 'datetime', nullable: true },
      state: { type: 'string', enumValues: ['draft', 'live'] },
      level: { type: 'integer', enumValues: [1, 2] },
      settings: { type: 'json' },
      list: { type: 'json' },
      bytes: { type: 'blob' },
      secret: { type: 'text', nullable: true },
      custom: { type: 'money' },
      version: { type: 'integer', options: { default: 1 } },
    });
    expect([fields.bigText.bigintAs, versionField, idGenerator]).toEqual([undefined, 'version', { strategy: 'UUID' }]);
  });

  it('come from mixins and unmarked parents too', async () => {
    const registry = await mapModel(`
      function Stamped<T extends new (...rest: any[]) => object>(Base: T) {
        class WithStamp extends Base { @Column({ type: 'datetime' }) stampedAt!: Date; }
        return WithStamp;
      }
      export class Base { ${ID} }
      @Entity() export class Thing extends Stamped(Base) {}`);
    expect(columnsOf(registry.get('Thing'))).toEqual({ id: 'id', stampedAt: 'stamped_at' });
  });

  it('of nested embeddables get every prefix, and can be overridden by path', async () => {
    const registry = await mapModel(`
      @Embeddable() export class Point { @Column() x!: number; }
      @Embeddable() export class Address { @Column() zipCode!: string; @Embedded() geoPoint!: Point; }
      @Entity() @AttributeOverrides({ 'work.zipCode': { name: 'zip', length: 5 } }) export class Person {
        ${ID}
        @Embedded() homeAddress!: Address | null;
        @Embedded({ columnPrefix: 'w_' }) work!: Address;
      }`);
    const person = registry.get('Person');
    expect(columnsOf(person)).toEqual({
      id: 'id',
      'homeAddress.zipCode': 'home_address_zip_code',
      'homeAddress.geoPoint.x': 'home_address_geo_point_x',
      'work.zipCode': 'zip',
      'work.geoPoint.x': 'w_geo_point_x',
    });
    expect(person.embedded).toMatchObject({ homeAddress: { nullable: true }, 'work.geoPoint': { embeddedIn: 'work' } });
    expect([person.fields['work.zipCode'].length, person.fields['homeAddress.zipCode'].length]).toEqual([5, 255]);
  });
});

describe('keys', () => {
  it('have the shape of the columns that they refer to, through composite and foreign ids', async () => {
    const registry = await mapModel(`
      @Entity() export class Country { @Id() @Column({ length: 2, options: { fixed: true, comment: 'ISO' } }) code!: string; }
      @Entity() export class City { @Id() name!: string; @Id() @ManyToOne() country!: Ref<Country>; }
      @Entity() export class Trip {
        ${ID}
        @ManyToOne() to!: Ref<City>;
        @ManyToOne() @JoinColumn({ name: 'c', referencedColumnName: 'country_id' }) @JoinColumn({ name: 'n', referencedColumnName: 'name' })
        from!: City | null;
        @ManyToMany() stops!: Collection<City>;
        @ManyToMany() related!: Collection<Trip>;
      }`);
    const { to, from, stops, related } = registry.get('Trip').associations;
    expect(to.joinColumns).toEqual([
      {
        name: 'to_name',
        referencedColumnName: 'name',
        type: 'string',
        length: 255,
        options: {},
        nullable: false,
        unique: false,
      },
      {
        name: 'to_country_id',
        referencedColumnName: 'country_id',
        type: 'string',
        length: 2,
        options: { fixed: true },
        nullable: false,
        unique: false,
      },
    ]);
    expect(from).toMatchObject({ joinColumns: [{ name: 'n', nullable: true }, { name: 'c' }] });
    expect(namesOf(stops.joinTable.inverseJoinColumns)).toEqual(['city_name', 'city_country_id']);
    expect(related.joinTable).toMatchObject({
      name: 'trip_trip',
      joinColumns: [{ name: 'trip_source', onDelete: 'CASCADE' }],
      inverseJoinColumns: [{ name: 'trip_target' }],
    });
  });

  it('come from a sequence or a class', async () => {
    const registry = await mapModel(`
      export class Counter { generate() { return 1; } }
      @Entity({ table: 'billing.invoice' }) export class A { @Id() @GeneratedValue('SEQUENCE') id!: number; }
      @Entity() export class B { @Id() @SequenceGenerator({ sequenceName: 'b', initialValue: 9 }) id!: number; }
      @Entity() export class C { @Id() @CustomIdGenerator(Counter) id!: number; }`);
    expect(registry.all.map(({ idGenerator }) => idGenerator)).toMatchObject([
      { strategy: 'SEQUENCE', sequenceName: 'invoice_id_seq', allocationSize: 1 },
      { strategy: 'SEQUENCE', sequenceName: 'b', initialValue: 9 },
      { strategy: 'CUSTOM', className: 'App\\Model#Counter' },
    ]);
    expect(registry.get('A').table).toMatchObject({ schema: 'billing', name: 'invoice' });
    expect(registry.classOf('App\\Model#Counter').name).toBe('Counter');
  });

  it('may be polymorphic, to the entities that fit the declared type', async () => {
    const registry = await mapModel(`
      export interface Commentable {}
      @Entity() export class Post implements Commentable { ${ID} }
      @Entity({ table: 'clip' }) export class Video implements Commentable { ${ID} }
      @Entity() export class Page { @Id() slug!: string; }
      @Entity() export class Comment {
        ${ID}
        @Polymorphic() subject!: Ref<Commentable>;
        @Polymorphic() either!: Ref<Post | Page> | null;
        @Polymorphic({ targets: { p: () => Post }, idColumn: 'pid' }) named!: Ref<Post>;
        @Polymorphic() anything!: Ref<object>;
      }`);
    const { polymorphic, table } = registry.get('Comment');
    expect(polymorphic).toMatchObject({
      subject: {
        typeColumn: { name: 'subject_type' },
        idColumn: { name: 'subject_id', type: 'integer' },
        nullable: false,
      },
      either: { idColumn: { type: 'string' }, nullable: true },
      named: { idColumn: { name: 'pid' } },
    });
    expect(Object.values(polymorphic).map(({ targets }) => Object.keys(targets).join())).toEqual([
      'post,clip',
      'post,page',
      'p',
      'post,clip,page,comment',
    ]);
    expect(table.indexes[0].columns).toEqual(['subject_type', 'subject_id']);
  });
});

describe('naming strategies', () => {
  it.each([
    [new DefaultNamingStrategy(), 'OrderLine line1Text orderLine_id orderline_tag orderline_id'],
    [new UnderscoreNamingStrategy(), 'order_line line1_text order_line_id order_line_tag order_line_id'],
    [
      new UnderscoreNamingStrategy({ numberAware: false, upperCase: true }),
      'ORDER_LINE LINE1TEXT ORDER_LINE_ID ORDER_LINE_TAG ORDER_LINE_ID',
    ],
  ])("give Doctrine's names", (naming, expected) => {
    const names = [
      naming.classToTableName('OrderLine'),
      naming.propertyToColumnName('line1Text'),
      naming.joinColumnName('orderLine'),
      naming.joinTableName('OrderLine', 'Tag'),
      naming.joinKeyColumnName('OrderLine', 'id'),
    ];
    expect(names.join(' ')).toBe(expected);
  });
});
