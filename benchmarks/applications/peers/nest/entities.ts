import { DateTimeType, EntitySchema } from '@mikro-orm/core';

export class Author {}
export class Post {}

const id = { type: 'integer', primary: true } as const;

export const entities = [
  new EntitySchema<any>({ class: Author, properties: { id, name: { type: 'string' }, email: { type: 'string' } } }),
  new EntitySchema<any>({
    class: Post,
    properties: {
      id,
      title: { type: 'string' },
      body: { type: 'text' },
      views: { type: 'integer' },
      published: { type: 'boolean' },
      createdAt: { type: DateTimeType },
      author: { kind: 'm:1', entity: () => Author },
    },
  }),
];
