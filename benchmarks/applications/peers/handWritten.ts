import { createServer } from 'node:http';
import { listen } from './announce.ts';

const SQL = `SELECT p.id, p.title, p.body, p.views, p.published, p.created_at, a.id AS author_id, a.name, a.email
  FROM post p JOIN author a ON a.id = p.author_id WHERE p.published = true ORDER BY p.id DESC LIMIT 20`;
const ENTITIES = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#039;' };

async function prepareQuery(url: string): Promise<() => any[] | Promise<any[]>> {
  if (url.startsWith('sqlite:')) {
    const { default: Sqlite } = await import('better-sqlite3');
    const statement = new Sqlite(url.slice('sqlite:///'.length)).prepare(SQL);
    return () => statement.all();
  }
  const { Pool, types } = await import('pg');
  types.setTypeParser(types.builtins.TIMESTAMP, (text) => text);
  const pool = new Pool({ connectionString: url });
  return async () => (await pool.query({ name: 'posts', text: SQL })).rows;
}

const escape = (text: string) => text.replace(/[&<>"']/g, (character) => ENTITIES[character]);

function render(heading: string, posts: any[]): string {
  let articles = '';
  for (const post of posts) {
    articles += `<article>
<h2><a href="/posts/${post.id}">${escape(post.title)}</a></h2>
<p>By ${escape(post.name)} on ${post.created_at.slice(0, 10)}, ${post.views} views</p>
<p>${escape(post.body)}</p>
</article>`;
  }
  return `<!DOCTYPE html>
<html lang="en">
<head><meta charset="utf-8"><title>${escape(heading)}</title></head>
<body><main><h1>${escape(heading)}</h1>${articles}</main></body>
</html>
`;
}

const query = await prepareQuery(process.env.DATABASE_URL!);
listen(
  createServer(async (_request, response) => {
    const body = render('Latest posts', await query());
    response.writeHead(200, { 'content-type': 'text/html; charset=UTF-8', 'content-length': Buffer.byteLength(body) });
    response.end(body);
  }),
);
