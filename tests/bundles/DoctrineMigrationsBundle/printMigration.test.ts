import * as fc from 'fast-check';
import { format } from 'oxfmt';
import { Connection, EntityManager, Migrator, SchemaTool } from 'partita/orm';
import { expect, it } from 'vitest';
import { printMigration } from '../../../bundles/DoctrineMigrationsBundle/Generator/printMigration.ts';
import { loadDepot } from '../../schema/support.ts';

async function expectFormatted(source) {
  const { code, errors } = await format('Version1.ts', source, { singleQuote: true, printWidth: 120 });
  expect([source, errors]).toEqual([code, []]);
}

/** The calls that the body of up() makes. */
function callsOf(source) {
  const calls = [];
  const schema = new Proxy(
    {},
    {
      get:
        (_, method) =>
        (...values) =>
          calls.push([method, ...values]),
    },
  );
  new Function('schema', /up\(schema: Schema\): void \{\n(.*?)\n {2}\}\n/s.exec(source)[1])(schema);
  return calls;
}

it('writes every type and option as the formatter would', async () => {
  await using connection = new Connection({ url: 'sqlite:///:memory:' });
  const tool = new SchemaTool(new EntityManager({ connection, metadata: await loadDepot() }));
  const diff = await new Migrator(connection, new Map()).diff(tool);
  const source = printMigration('Version1', { ...diff, connection: 'archive' });
  await expectFormatted(source);
  expect(callsOf(source)).toEqual(diff.up);
  await expectFormatted(printMigration('Version1', {}));
});

it('keeps any text as text', async () => {
  const unit = fc.constantFrom(
    "'",
    '"',
    '`',
    '\\',
    '${x}',
    '\n',
    '\r',
    '\u2028',
    '\0',
    '\u202e',
    '\ud800',
    '*/',
    '日本',
    '🎉',
    'é',
    'some words ',
  );
  const text = fc.string({ unit, maxLength: 60, size: 'max' });
  const name = fc.stringMatching(/^[a-z_]{1,63}$/, { size: 'max' });
  const property = fc.asyncProperty(
    text,
    text,
    name,
    name,
    fc.array(name, { maxLength: 3 }),
    async (first, second, table, column, columns) => {
      const definition = { name: column, type: 'string', default: first, comment: second };
      const up = [
        ['addColumn', table, definition],
        ['createTable', table, { columns: [definition], indexes: [{ columns, where: first }] }],
        ['setComment', table, second],
        ['renameColumn', table, column, table],
        ['setPrimaryKey', table, columns],
      ] as const;
      const source = printMigration('Version1', { description: first, up });
      expect(callsOf(source)).toEqual(up);
      await expectFormatted(source);
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 30 });
});
