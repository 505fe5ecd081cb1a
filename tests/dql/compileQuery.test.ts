import * as fc from 'fast-check';
import { compileQuery, QueryError } from '../../src/dql/index.ts';
import { describe, expect, test } from 'vitest';
import { loadCases } from '../conformance/runner.ts';
import { errorOf } from '../support/project.ts';
import { loadShop } from '../support/shop/index.ts';

const metadata = await loadShop('yml');
const compile = (dql, options = {}) => compileQuery(dql, { metadata, platform: 'sqlite', ...options });
const faultOf = (dql) => errorOf(() => compile(dql));

describe('an error in a query', () => {
  test('shows the query with a caret, and suggests the nearest field', async () => {
    const error = await faultOf('SELECT p FROM Product p WHERE p.stok > 1');
    expect(error).toMatchObject({ code: 'semantic', position: 32 });
    expect(error.message.split('\n')).toEqual([
      'Shop\\Entity\\Product has no field or association "stok". Did you mean "stock"? At column 33:',
      '    SELECT p FROM Product p WHERE p.stok > 1',
      '                                  ~~^',
    ]);
  });

  test('shows only the line at fault, with any kind of line ending', async () => {
    const { message } = await faultOf('\uFEFFSELECT t\r\nFROM Tag t -- all\r\n\tWHERE t.id = = 1\r\nORDER BY t.id');
    expect(message.split('\n').slice(1)).toEqual(['     WHERE t.id = = 1', '                  ^']);
    expect(message).toContain('At line 3, column 15:');
  });

  test('shows only the surroundings in a long line', async () => {
    const { message } = await faultOf(
      `SELECT t FROM Tag t WHERE t.id IN (${'1, '.repeat(500)}?, ${'2, '.repeat(500)}3)`,
    );
    const [, line, caret] = message.split('\n');
    expect(line.length).toBeLessThan(200);
    expect(line[caret.indexOf('^')]).toBe('?');
  });

  test.each([
    ['SELECT p FROM Prodct p', 'Did you mean "Product"?'],
    ['SELECT p FROM AbstractEntity p', 'may mean'],
    ['SELECT p FROM Product p JOIN p.tgs t', 'Did you mean "tags"?'],
    ['SELECT item FROM Product itme', 'Did you mean "itme"?'],
    ['SELECT LENGHT(p.name) FROM Product p', 'Did you mean "LENGTH"?'],
    ['SELECT p.category.slug FROM Product p', 'JOIN p.category'],
    ['SELECT p.price FROM Product p', 'as in p.price.amount'],
    ['SELECT u.display_name FROM User u', 'It is the column of "name"'],
    ['SELECT c.rating FROM Content c', 'Shop\\Entity\\Review'],
    ['SELECT p.category FROM Product p', 'IDENTITY(p.category)'],
    ['SELECT p.constructor FROM Product p', 'no field or association "constructor"'],
    ['SELECT t FROM Tag t LIMIT 3', 'setMaxResults()'],
    ['SELECT t FROM Tag t WHERE t.label = NULL', 'IS NULL'],
    ['SELECT t FROM Tag t WHERE t.label = "x"', 'single quotes'],
    ["SELECT t FROM Tag t WHERE t.label = '", 'not closed'],
    ['SELECT p FROM Product p JOIN p.tags t ON t.id = 1', 'WITH'],
    ['SELECT u, l FROM User u JOIN u.orders o JOIN o.lines l', '"o" must be selected too'],
    ['SELECT u FROM User u WHERE u INSTANCE OF User', 'needs inheritance'],
    ['SELECT l FROM OrderLine l WHERE l > 1', 'several columns'],
    ['SELECT t.id AS HIDDEN n FROM Tag t', 'HIDDEN'],
    ['SELECT t FROM Tag t ORDER BY 1', 'a field or a selected name'],
    ["SELECT t FROM Tag t WHERE t.label = 'a\0'", 'NUL'],
    ['SELECT t FROM Tag t WHERE EXISTS (SELECT a FROM Tag a) AND EXISTS (SELECT a.id FROM Tag b)', 'not known outside'],
  ])('in %s says "%s"', async (dql, hint) => {
    const error = await faultOf(dql);
    expect(error).toBeInstanceOf(QueryError);
    expect(error.message).toContain(hint);
  });
});

describe('the limits', () => {
  test.each([
    ['length', `SELECT t FROM Tag t WHERE t.label = '${'x'.repeat(100_000)}'`],
    ['nested conditions', `SELECT t FROM Tag t WHERE ${'('.repeat(5000)}t.id = 1${')'.repeat(5000)}`],
    ['nested functions', `SELECT ${'ABS('.repeat(5000)}1${')'.repeat(5000)} FROM Tag t`],
    ['nested signs', `SELECT ${'- '.repeat(5000)}1 FROM Tag t`],
    ['nested cases', `SELECT ${'CASE WHEN 1 = 1 THEN '.repeat(2000)}1 FROM Tag t`],
    ['SQL that doubles at each level', `SELECT ${"LOCATE('a', t.label, ".repeat(40)}2${')'.repeat(40)} FROM Tag t`],
    [
      'names that double each other',
      `SELECT t.id AS v0, ${Array.from({ length: 60 }, (_, n) => `v${n} + v${n} AS v${n + 1}`)} FROM Tag t`,
    ],
  ])('refuse too much of %s', async (_, dql) => {
    expect((await faultOf(dql)).code).toBe('limit_exceeded');
  });

  test('let long flat lists and chains pass', () => {
    const dql = `SELECT 1${' + 1'.repeat(5000)} FROM Tag t WHERE t.id = 0${' OR t.id = 1'.repeat(5000)}`;
    expect(compile(dql).entities).toEqual(['Shop\\Entity\\Tag']);
  });
});

describe('any text', () => {
  const queries = loadCases('dql').map(({ dql }) => dql.match(/'[^']*'|[\w:\\]+|\S/g));
  const compilesOrIsRefused = (dql, strict, platform) => {
    try {
      expect(compile(dql, { strict, platform }).plan.sql.length).toBeGreaterThan(0);
    } catch (error) {
      expect(error).toBeInstanceOf(QueryError);
      expect(error.position).toBeLessThanOrEqual(dql.length);
    }
  };
  const platform = fc.constantFrom('sqlite', 'postgresql', 'mysql');

  test('compiles or is refused with a position', () => {
    const text = fc.string({ unit: 'binary' }).map((rest) => `SELECT ${rest}`);
    fc.assert(fc.property(text, fc.boolean(), platform, compilesOrIsRefused), { seed: 1, numRuns: 200 });
  });

  test('does so too when it is a real query with a token changed', () => {
    const changed = fc
      .tuple(fc.constantFrom(...queries), fc.nat(), fc.nat(1), fc.constantFrom(...new Set(queries.flat())))
      .map(([tokens, at, removed, token]) => tokens.toSpliced(at % tokens.length, removed, token).join(' '));
    fc.assert(fc.property(changed, fc.boolean(), platform, compilesOrIsRefused), { seed: 1, numRuns: 1500 });
  });
});
