import * as fc from 'fast-check';
import { Connection } from 'partita/orm';
import { expect, onTestFinished, test } from 'vitest';
import { explain, isExplainable } from '../../../bundles/WebProfilerBundle/Doctrine/explain.ts';
import { maskStatement } from '../../../bundles/WebProfilerBundle/Doctrine/maskStatement.ts';
import { tokenizeSql } from '../../../bundles/WebProfilerBundle/Doctrine/tokenizeSql.ts';
import { layoutGraph } from '../../../bundles/WebProfilerBundle/Pictures/layoutGraph.ts';
import { createDatabase, PLATFORMS } from '../../support/databases.ts';

test.each([
  ['SELECT password FROM u WHERE email = ? AND t0."password" = ? LIMIT ?', [1]],
  ['SELECT 1 FROM u WHERE id = $2 OR $1 = lower(`password`)', [0]],
  ['SELECT 1 FROM u WHERE password IN (?, ?) OR id IN (?, ?)', [0, 1]],
  ['UPDATE u SET name = ?, password = CASE id WHEN ? THEN ? END, age = ? WHERE id = ?', [1, 2]],
  ['INSERT INTO "u" ("name", "password") VALUES (f(?, ?), ?), (?, ?) RETURNING id', [2, 4]],
  ['INSERT INTO u (id) VALUES (?) ON CONFLICT (id) DO UPDATE SET key_hash = ?', [1]],
  ['INSERT INTO u VALUES (?, ?)', [0, 1]],
  ["SELECT '?' /* ? */ FROM u WHERE password = ?", [0]],
])('%s has the secret parameters %j', (sql, positions) => {
  expect([...maskStatement(sql, (name) => name === 'password').secret].sort()).toEqual(positions);
});

test.each([
  ['SELECT updated_at FROM post FOR UPDATE;', true],
  ['WITH a AS (SELECT 1) SELECT * FROM a', true],
  ['WITH a AS (DELETE FROM post RETURNING id) SELECT * FROM a', false],
  ['SELECT 1; DROP TABLE post', false],
  ['SELECT * INTO copy FROM post', false],
  ['ANALYZE SELECT 1', false],
])('whether %s may be explained is %s', (sql, expected) => {
  expect(isExplainable(sql)).toBe(expected);
});

test.each(PLATFORMS)('%s explains a query with its values, masked ones too', async (platform) => {
  const { url, drop } = await createDatabase(platform);
  const connection = new Connection({ url });
  onTestFinished(() => connection.close().then(drop));
  await connection.executeStatement('CREATE TABLE tea (cups INTEGER, pin INTEGER)');
  const [first, second] = [1, 2].map((position) => connection.platform.placeholder(position));
  const sql = `SELECT * FROM tea WHERE cups = ${first} OR pin = ${second}`;
  expect((await explain(connection, sql, [2, '[hidden]'])).rows.join()).toContain('tea');
});

test('the tokens of any text add up to that text', async () => {
  const texts = fc.string({ unit: fc.constantFrom(...'\'"`?$1a-/*\n (é😀') });
  await fc.assert(
    fc.property(texts, (sql) => tokenizeSql(sql).reduce((all, { text }) => all + text, '') === sql),
    { seed: 1 },
  );
});

test('in the layout of any graph, nothing overlaps or lies outside', async () => {
  const graphs = fc
    .array(fc.record({ width: fc.integer({ min: 40, max: 200 }), height: fc.integer({ min: 40, max: 300 }) }), {
      minLength: 1,
      maxLength: 12,
    })
    .chain((nodes) =>
      fc.tuple(
        fc.constant(nodes),
        fc.array(fc.tuple(fc.nat(nodes.length - 1), fc.nat(nodes.length - 1)), { maxLength: 20 }),
      ),
    );
  const apart = (a, b) => a.x + a.width < b.x || b.x + b.width < a.x || a.y + a.height < b.y || b.y + b.height < a.y;
  await fc.assert(
    fc.property(graphs, ([nodes, edges]) => {
      const { places, lanes, width, height } = layoutGraph(nodes, edges);
      const all = [...places, ...lanes.flat()];
      const isInside = ({ x, y, ...size }) => x >= 0 && y >= 0 && x + size.width <= width && y + size.height <= height;
      return all.every((one, position) => isInside(one) && all.slice(position + 1).every((other) => apart(one, other)));
    }),
    { seed: 1 },
  );
});
