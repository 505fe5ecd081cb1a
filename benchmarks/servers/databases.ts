import { join } from 'node:path';
import { Client } from 'pg';
import { hasPostgreSql, startPostgreSql } from '../../tests/operations/ownPostgreSql.ts';
import { AUTHORS, BODY, CREATED_AT, createBlog } from '../suites/orm/blog.ts';

export const POSTS = 1000;

/** A blog for each ORM, since they store dates differently in SQLite. */
export function sqliteBlogs(directory: string) {
  const create = (name: string, createdAt?: number) => ({
    DATABASE_URL: `sqlite:///${createBlog(join(directory, name), POSTS, createdAt).close().name}`,
  });
  return { partita: create('partita.db'), mikroOrm: create('mikro.db', CREATED_AT.getTime()) };
}

/** The same blog on a PostgreSQL server of the benchmark's own, or undefined when PostgreSQL is not installed. */
export async function postgreSqlBlog(cleanUp: AsyncDisposableStack) {
  if (!hasPostgreSql()) {
    return undefined;
  }
  const { url } = cleanUp.adopt(await startPostgreSql(), (server) => server.remove());
  const client = new Client(url);
  await client.connect();
  await client.query(`
    CREATE TABLE author (id INTEGER PRIMARY KEY, name VARCHAR(255) NOT NULL, email VARCHAR(255) NOT NULL);
    CREATE TABLE post (
      id INTEGER PRIMARY KEY, title VARCHAR(255) NOT NULL, body TEXT NOT NULL, views INTEGER NOT NULL,
      published BOOLEAN NOT NULL, created_at TIMESTAMP(0) NOT NULL, author_id INTEGER NOT NULL REFERENCES author (id)
    );
    INSERT INTO author SELECT n, 'Author ' || n, n || '@example.com' FROM generate_series(1, ${AUTHORS}) n;
    INSERT INTO post SELECT n, 'Post ' || n, '${BODY}', n, true, '${CREATED_AT.toISOString()}', n % ${AUTHORS} + 1
      FROM generate_series(1, ${POSTS}) n;
    ANALYZE`);
  await client.end();
  return { DATABASE_URL: url };
}
