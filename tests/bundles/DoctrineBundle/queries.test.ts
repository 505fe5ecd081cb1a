import { runCommand } from 'partita/framework-bundle';
import { runInScope } from 'partita/scope';
import { beforeAll, describe, expect, it } from 'vitest';
import { errorOf } from '../../support/project.ts';
import { bootFault, ID, model, sharedApplication } from './support.ts';

const application = sharedApplication({
  'config/config.yml': `
    framework:
      cache: { pools: { results: 'memory://' } }
    doctrine:
      dbal: { url: '%env(DATABASE_URL)%' }
      orm:
        dql:
          string_functions: { REPLACE: App\\Dql#Replace }
          numeric_functions: { answer: App\\Dql#createAnswer }
        default_query_hints: { include_meta_columns: true }
        query_cache_size: 50
        result_cache_pool: results
  `,
  'app/Entity/Note.ts': model(
    `@Entity() export class Note { ${ID} @Column() text!: string; @ManyToOne() parent!: Ref<Note> | null; }`,
  ),
  'app/Dto/Summary.ts': 'export class Summary { constructor(readonly text: string, readonly size = 0) {} }',
  'app/Dql.ts': `
    import { FunctionNode, type FunctionWriter } from 'partita/orm';

    export class Replace extends FunctionNode {
      protected override readonly arity = [3, 3] as const;

      getSql(writer: FunctionWriter): string {
        return \`REPLACE(\${this.arguments.map((argument) => writer.sql(argument)).join(', ')})\`;
      }
    }

    class Constant extends FunctionNode {
      protected override readonly arity = [0, 0] as const;
      constructor(name: string, private readonly value: number) { super(name); }
      getSql(): string { return String(this.value); }
    }

    export function createAnswer(name: string): FunctionNode { return new Constant(name, 42); }
  `,
});

let kernel, em;
beforeAll(async () => {
  ({ kernel, em } = await application.on('sqlite'));
  await em.connection.executeStatement(
    "INSERT INTO note (id, text, parent_id) VALUES (1, 'first', NULL), (2, '007', 1)",
  );
});

const resultOf = (dql) => runInScope(() => em.createQuery(dql).getResult());
const runDql = (...input) => runCommand(kernel, ['doctrine:query:dql', ...input]);

describe('the query config', () => {
  it('registers functions from classes and factories', async () => {
    const dql = "SELECT REPLACE(n.text, 'ir', 'ea') AS text, ANSWER() AS n2 FROM Note n WHERE n.id = 1";
    expect(await resultOf(dql)).toEqual([{ text: 'feast', n2: 42 }]);
  });

  it('lets NEW name a class of the application', async () => {
    const { Summary } = await application.project.import('app/Dto/Summary.ts');
    expect(await resultOf('SELECT NEW App\\Dto\\Summary(n.text) FROM Note n WHERE n.id = 1')).toStrictEqual([
      new Summary('first'),
    ]);
    const error = await errorOf(resultOf('SELECT NEW App\\Dto\\Sumary(n.text) FROM Note n'));
    expect(error).toMatchObject({ code: 'semantic', position: 11, message: expect.stringContaining('Did you mean') });
  });

  it.each([
    ['dql: { string_functions: { X: App\\Plain } }', /config\.yml:1.*does not extend FunctionNode/],
    ['dql: { string_functions: { X: App\\Missing } }', /config\.yml:1.*there is no file/],
    ['result_cache_pool: nowhere', /config\.yml:1.*no cache pool "nowhere"/],
  ])('refuses %s at boot', async (setting, message) => {
    const files = { 'config/config.yml': `doctrine: { orm: { ${setting} } }`, 'app/Plain.ts': 'export class Plain {}' };
    expect(await bootFault(files)).toMatch(message);
  });
});

describe('doctrine:query:dql', () => {
  it('shows a result in each form, with parameters and limits', async () => {
    const json = async (...input) => JSON.parse((await runDql(...input, '--format=json')).stdout);
    expect(await json('SELECT n FROM Note n WHERE n.text = :text', '--param', 'text=007')).toEqual([
      { id: 2, text: '007', parent_id: 1 },
    ]);
    expect(await json('SELECT n.id FROM Note n INDEX BY n.text ORDER BY n.id', '--max-result=1')).toEqual({
      first: { id: 1 },
    });
    expect(
      await json('SELECT COUNT(n) FROM Note n WHERE n.id IN (?1)', '--param', '1=[1,2]', '--hydrate=single-scalar'),
    ).toBe(2);
    expect((await runDql('SELECT n FROM Note n ORDER BY n.id', '--hydrate=object', '--first-result=1')).stdout).toMatch(
      /Note \{[^]*'007'/,
    );
  });

  it('runs a change, or only shows its SQL', async () => {
    expect((await runDql('DELETE FROM Note n', '--show-sql')).stdout).toMatch(/^DELETE FROM "note" AS \w+\n$/);
    expect((await runDql('UPDATE Note n SET n.text = n.text')).stdout).toContain('2 entities affected');
  });

  it('fails with the caret under the fault', async () => {
    const { exitCode, stderr } = await runDql('SELECT n.txet FROM Note n');
    expect([exitCode, stderr]).toEqual([1, expect.stringMatching(/Did you mean "text"\?[^]*~~\^/)]);
  });
});

describe('the cache commands', () => {
  it('remove results from the configured pool by id, prefix, suffix, regular expression, or all', async () => {
    const pool = await kernel.container.get('results');
    const cache = (id) =>
      runInScope(() => em.createQuery('SELECT n FROM Note n').enableResultCache(60, id).getResult());
    await Promise.all(['one', 'list_a', 'b_list', 'page7', 'rest'].map(cache));
    for (const [option, left] of [
      ['--id=one', 4],
      ['--prefix=list', 3],
      ['--suffix=list', 2],
      ['--regex=/^PAGE\\d$/i', 1],
      ['--em=default', 0],
    ]) {
      expect(await runCommand(kernel, ['doctrine:cache:clear-result', option])).toMatchObject({ exitCode: 0 });
      expect([option, await pool.count()]).toEqual([option, left]);
    }
    expect((await runCommand(kernel, ['doctrine:cache:clear-result', '--regex=('])).stderr).toContain('--regex');
  });

  it('empty the query cache', async () => {
    await resultOf('SELECT n FROM Note n');
    expect(em.queryCache.size).toBeGreaterThan(0);
    await runCommand(kernel, ['doctrine:cache:clear-query']);
    expect(em.queryCache.size).toBe(0);
  });
});
