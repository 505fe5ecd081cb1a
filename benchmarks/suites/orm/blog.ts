import { join } from 'node:path';
import { DateTimeType, EntitySchema, MikroORM } from '@mikro-orm/sqlite';
import Sqlite from 'better-sqlite3';
import { compileMapping, MetadataRegistry } from 'partita/mapping';
import { Connection, EntityManager } from 'partita/orm';
import { Reflector } from 'partita/reflection';
import { Author, Post } from './entities.ts';

export const AUTHORS = 50;
export const CREATED_AT = new Date('2024-01-31T12:00:00Z');
export const BODY = 'A paragraph of a post. '.repeat(8);

/** A database with that many posts. Each contender gets one with dates in the form that it stores. */
export function createBlog(path: string, posts: number, createdAt: string | number = '2024-01-31 12:00:00') {
  const database = new Sqlite(path);
  database.pragma('journal_mode = WAL');
  database.exec(`
    CREATE TABLE author (id INTEGER PRIMARY KEY AUTOINCREMENT, name VARCHAR(255) NOT NULL, email VARCHAR(255) NOT NULL);
    CREATE TABLE post (
      id INTEGER PRIMARY KEY AUTOINCREMENT, title VARCHAR(255) NOT NULL, body CLOB NOT NULL, views INTEGER NOT NULL,
      published BOOLEAN NOT NULL, created_at DATETIME NOT NULL, author_id INTEGER NOT NULL REFERENCES author (id)
    )`);
  const upTo = (count: number) =>
    `WITH RECURSIVE numbers(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers LIMIT ${count})`;
  database.exec(`${upTo(AUTHORS)} INSERT INTO author SELECT n, 'Author ' || n, n || '@example.com' FROM numbers`);
  database
    .prepare(`${upTo(posts)} INSERT INTO post SELECT n, 'Post ' || n, ?, n, 1, ?, n % ${AUTHORS} + 1 FROM numbers`)
    .run(BODY, createdAt);
  return database;
}

export async function loadMetadata() {
  const reflector = new Reflector({
    projectDir: join(import.meta.dirname, '../../..'),
    roots: { Blog: import.meta.dirname },
  });
  return MetadataRegistry.load(await compileMapping({ reflector, sources: [{ classes: [Author, Post] }] }));
}

export async function openPartita(path: string) {
  return new EntityManager({
    connection: new Connection({ url: `sqlite:///${path}` }),
    metadata: await loadMetadata(),
  });
}

/** MikroORM marks the prototypes of its entities, so it has classes of its own. */
export class MikroAuthor {}
export class MikroPost {}

export function openMikroOrm(path: string) {
  const id = { type: 'integer', primary: true } as const;
  const entities = [
    new EntitySchema<any>({
      class: MikroAuthor,
      tableName: 'author',
      properties: { id, name: { type: 'string' }, email: { type: 'string' } },
    }),
    new EntitySchema<any>({
      class: MikroPost,
      tableName: 'post',
      properties: {
        id,
        title: { type: 'string' },
        body: { type: 'text' },
        views: { type: 'integer' },
        published: { type: 'boolean' },
        createdAt: { type: DateTimeType },
        author: { kind: 'm:1', entity: () => MikroAuthor },
      },
    }),
  ];
  return MikroORM.init({ dbName: path, entities });
}
