import { inspect } from 'node:util';
import { type Command, ConsoleError, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { Query } from 'partita/orm';
import type { ManagerRegistry } from '../ManagerRegistry.ts';

type Input = InputOf<typeof RunDqlCommand>;

/** `name=value`. The value is JSON when it can be read so, and otherwise text. */
function parseParameter(text: string): [name: string, value: unknown] {
  const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined) {
    throw new ConsoleError('invalid_input', `--param takes name=value, and got "${text}".`);
  }
  try {
    const parsed: unknown = JSON.parse(value);
    // A number that would lose digits stays text.
    return [name, typeof parsed === 'number' && String(parsed) !== value ? value : parsed];
  } catch {
    return [name, value];
  }
}

function toJson(_key: string, value: unknown): unknown {
  return value instanceof Map ? Object.fromEntries(value) : typeof value === 'bigint' ? String(value) : value;
}

function resultOf(query: Query, mode: Input['hydrate']): Promise<unknown> {
  return {
    object: () => query.getResult(),
    array: () => query.getArrayResult(),
    scalar: () => query.getScalarResult(),
    'single-scalar': () => query.getSingleScalarResult(),
  }[mode]();
}

export class RunDqlCommand implements Command {
  static readonly definition = defineCommand({
    name: 'doctrine:query:dql',
    description: 'Run one DQL query, and show its result or how many entities it changed',
    arguments: { dql: { required: true, description: 'The query' } },
    options: {
      em: { description: 'The entity manager' },
      param: { list: true, description: 'A parameter as name=value; the value is JSON or text' },
      hydrate: {
        choices: ['array', 'object', 'scalar', 'single-scalar'],
        default: 'array',
        description: 'The form of the result',
      },
      firstResult: { type: 'integer', min: 0, default: 0, description: 'How many rows to skip' },
      maxResult: { type: 'integer', min: 0, description: 'How many rows to read' },
      depth: { type: 'integer', min: 0, default: 7, description: 'How deep to show nested values' },
      showSql: { type: 'boolean', description: 'Show the SQL, and run nothing' },
      format: { choices: ['txt', 'json'], default: 'txt', description: 'The format of the output' },
    },
  });

  constructor(private readonly registry: ManagerRegistry) {}

  async execute(input: Input, io: ConsoleIO): Promise<void> {
    const { hydrate, format } = input;
    if (format === 'json' && hydrate === 'object') {
      throw new ConsoleError('invalid_input', 'Entities refer to each other, so JSON needs --hydrate array or scalar.');
    }
    const query = this.registry.getManager(input.em).createQuery(input.dql);
    query.setFirstResult(input.firstResult).setMaxResults(input.maxResult ?? null);
    input.param.forEach((text) => query.setParameter(...parseParameter(text)));
    const sql = query.getSQL();
    if (input.showSql) {
      io.raw(`${sql}\n`);
      return;
    }
    const affected = query.isSelect ? undefined : await query.execute();
    const result = affected === undefined ? await resultOf(query, hydrate) : { affected };
    if (format === 'json') {
      io.json(JSON.parse(JSON.stringify(result, toJson)));
    } else if (affected === undefined) {
      io.writeln(inspect(result, { depth: input.depth, maxArrayLength: null, maxStringLength: null }));
    } else {
      io.success(`${affected} ${affected === 1 ? 'entity' : 'entities'} affected.`);
    }
  }
}
