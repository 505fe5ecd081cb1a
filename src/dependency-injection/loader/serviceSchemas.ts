import { z } from 'zod';

const flag = z.boolean().optional();
const map = z.record(z.string(), z.unknown());
const listOrMap = z.union([z.array(z.unknown()), map]);
const classOrName = z.custom<string | (new () => object)>(
  (value) => typeof value === 'string' || typeof value === 'function',
  'expected a class name',
);
const callable = z.union([z.string(), z.tuple([z.unknown(), z.string()])]);
const deprecated = z.union([
  z.string(),
  z.object({ package: z.string(), version: z.union([z.string(), z.number()]), message: z.string().optional() }),
]);

export const defaultsSchema = z.object({
  public: flag,
  autowire: flag,
  autoconfigure: flag,
  tags: z.array(z.unknown()).optional(),
  bind: map.optional(),
});

export const instanceofSchema = defaultsSchema.omit({ autoconfigure: true }).extend({
  shared: flag,
  lazy: flag,
  calls: z.array(z.unknown()).optional(),
  properties: map.optional(),
  configurator: callable.optional(),
  dispose: z.string().optional(),
});

const commonSchema = instanceofSchema.extend({
  autoconfigure: flag,
  abstract: flag,
  parent: z.string().optional(),
  arguments: listOrMap.optional(),
  factory: callable.optional(),
  deprecated: deprecated.optional(),
});

export const serviceSchema = commonSchema.extend({
  class: classOrName.optional(),
  synthetic: flag,
  decorates: z.string().optional(),
  decoration_priority: z.number().optional(),
  decoration_inner_name: z.string().optional(),
  decoration_on_invalid: z.enum(['exception', 'ignore']).nullable().optional(),
});

export const folderSchema = commonSchema.extend({
  resource: z.string(),
  exclude: z.union([z.string(), z.array(z.string())]).optional(),
});

export const aliasSchema = z.object({ alias: z.string(), public: flag, deprecated: deprecated.optional() });

export const callSchema = z.object({ method: z.string(), arguments: listOrMap.optional(), returns_clone: flag });

export type ServiceConfig = z.output<typeof serviceSchema>;
