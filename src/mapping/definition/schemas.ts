import { z } from 'zod';
import { LIFECYCLE_EVENTS } from '../metadata/ClassMetadata.ts';
import type { ClassOptions, IndexOptions, LifecycleMethods } from './classOptions.ts';
import type {
  AssociationOptions,
  ClassTarget,
  EmbeddedOptions,
  FieldOptions,
  PolymorphicOptions,
} from './propertyOptions.ts';

/** A name in backticks is a reserved word. Every name is quoted in SQL, so they are dropped. */
const sqlName = z
  .string()
  .min(1)
  .transform((name) => name.replaceAll('`', ''));
const classTarget = z.custom<ClassTarget>(
  (value) => typeof value === 'function' || (typeof value === 'string' && value !== ''),
  'expected a class or its name. Where two files import each other, write () => TheClass',
);
const count = z.int().positive();
const extensions = z.record(z.string(), z.json());
const names = z.preprocess(
  (value) => (typeof value === 'string' ? value.split(',').map((name) => name.trim()) : value),
  z.array(sqlName),
);

function keyword<const Words extends readonly [string, ...string[]]>(...words: Words): z.ZodType<Words[number]> {
  return z.preprocess((value) => (typeof value === 'string' ? value.toUpperCase() : value), z.enum(words));
}

const cache = z
  .object({ usage: keyword('READ_ONLY', 'NONSTRICT_READ_WRITE', 'READ_WRITE'), region: z.string() })
  .partial();
const cascade = z.array(z.enum(['persist', 'remove', 'refresh', 'detach', 'all']));
const textOptions = { comment: z.string(), charset: z.string(), collation: z.string() };
const columnOptions = z
  .object({
    ...textOptions,
    default: z
      .union([z.string(), z.number(), z.boolean()])
      .nullable()
      .transform((value) => value ?? undefined),
    fixed: z.boolean(),
    unsigned: z.boolean(),
    jsonb: z.boolean(),
  })
  .partial();

export const fieldSchema: z.ZodType<FieldOptions> = z
  .object({
    type: z.string(),
    column: sqlName,
    length: count,
    precision: z.int().nonnegative(),
    scale: z.int().nonnegative(),
    nullable: z.boolean(),
    unique: z.boolean(),
    insertable: z.boolean(),
    updatable: z.boolean(),
    generated: keyword('NEVER', 'INSERT', 'ALWAYS'),
    columnDefinition: z.string(),
    enumValues: z.array(z.union([z.string(), z.number()])),
    options: columnOptions,
    id: z.boolean(),
    generator: z.object({ strategy: keyword('AUTO', 'IDENTITY', 'SEQUENCE', 'UUID', 'CUSTOM', 'NONE') }).partial(),
    sequenceGenerator: z.object({ sequenceName: sqlName, allocationSize: count, initialValue: z.int() }).partial(),
    customIdGenerator: z.object({ class: classTarget }),
    version: z.boolean(),
    extensions,
  })
  .partial();

export const embeddedSchema: z.ZodType<EmbeddedOptions> = z
  .object({
    class: classTarget,
    columnPrefix: z.union([z.string(), z.literal(false)]),
    nullable: z.boolean(),
    extensions,
  })
  .partial();

const joinColumn = z
  .object({
    name: sqlName,
    referencedColumnName: sqlName,
    nullable: z.boolean(),
    unique: z.boolean(),
    onDelete: keyword('CASCADE', 'SET NULL', 'SET DEFAULT', 'RESTRICT', 'NO ACTION'),
    columnDefinition: z.string(),
    options: columnOptions,
  })
  .partial();
const joinColumns = z.union([z.array(joinColumn), z.record(sqlName, joinColumn)]);

export const associationSchema: z.ZodType<AssociationOptions> = z
  .object({
    targetEntity: classTarget,
    mappedBy: z.string(),
    inversedBy: z.string(),
    cascade,
    fetch: keyword('LAZY', 'EAGER', 'EXTRA_LAZY'),
    orphanRemoval: z.boolean(),
    orderBy: z.record(z.string(), keyword('ASC', 'DESC')),
    indexBy: z.string(),
    joinColumn,
    joinColumns,
    joinTable: z.object({ name: sqlName, schema: sqlName, joinColumns, inverseJoinColumns: joinColumns }).partial(),
    id: z.boolean(),
    cache,
    extensions,
  })
  .partial();

export const polymorphicSchema: z.ZodType<PolymorphicOptions> = z
  .object({
    targets: z.union([z.array(classTarget), z.record(z.string(), classTarget)]),
    typeColumn: sqlName,
    idColumn: sqlName,
    nullable: z.boolean(),
    cascade,
    extensions,
  })
  .partial();

export const classShape = {
  table: sqlName,
  schema: sqlName,
  options: z
    .object({ ...textOptions, collate: z.string(), engine: z.string() })
    .partial()
    .transform(({ collate, ...options }) => ({ collation: collate, ...options })),
  repositoryClass: classTarget,
  readOnly: z.boolean(),
  inheritanceType: keyword('NONE', 'SINGLE_TABLE', 'JOINED'),
  discriminatorColumn: z
    .object({
      name: sqlName,
      type: z.enum(['string', 'integer', 'smallint']),
      length: count,
      columnDefinition: z.string(),
      options: columnOptions,
    })
    .partial(),
  discriminatorMap: z.record(z.string(), classTarget),
  discriminatorValue: z.union([z.string(), z.int()]),
  cache,
  extensions,
};

export const classSchema: z.ZodType<ClassOptions> = z.object(classShape).partial();

export const indexSchema: z.ZodType<IndexOptions> = z
  .object({
    name: sqlName,
    columns: names,
    fields: names,
    flags: names,
    options: z.object({ where: z.string(), lengths: z.array(count.nullable()) }).partial(),
  })
  .partial()
  .refine(({ columns, fields }) => !columns?.length !== !fields?.length, 'an index has either "columns" or "fields"');

export const lifecycleSchema: z.ZodType<LifecycleMethods> = z.object(
  Object.fromEntries(LIFECYCLE_EVENTS.map((event) => [event, names.optional()])),
);
