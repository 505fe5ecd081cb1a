import { type Command, ConsoleError, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { FormFactory } from 'partita/form';
import { didYouMean } from 'partita/support';
import { FORMAT_OPTION } from '../Console/formatting.ts';

type Description = Awaited<ReturnType<FormFactory['describeTypes']>>[number];

function showType({ name, parents, extensions, blockPrefixes, options }: Description, io: ConsoleIO): void {
  io.title(name);
  io.definitionList({
    Parents: parents.join(', ') || 'none',
    Extensions: extensions.join(', ') || 'none',
    'Block prefixes': blockPrefixes.join(', '),
  });
  for (const [owner, declared] of [...Map.groupBy(options, (option) => option.declaredBy)].reverse()) {
    io.section(`Options of ${owner}`);
    io.table(
      ['Option', 'Default', 'Allowed'],
      declared.map((option) => [
        option.name,
        option.required ? '(required)' : (option.default ?? ''),
        option.allowed.join(', '),
      ]),
    );
  }
}

function showAll(types: readonly Description[], io: ConsoleIO): void {
  io.section('Built-in types');
  io.writeln(types.flatMap(({ name, builtIn }) => (builtIn ? [name] : [])).join(', '));
  const services = types.filter(({ builtIn }) => !builtIn);
  if (services.length > 0) {
    io.section('Types that are services');
    io.table(
      ['Type', 'Parent', 'Extensions'],
      services.map(({ name, parents, extensions }) => [name, parents[0] ?? '', extensions.join(', ')]),
    );
  }
  const extensions = new Set(types.flatMap((type) => type.extensions));
  if (extensions.size > 0) {
    io.section('Type extensions');
    io.listing([...extensions]);
  }
}

export class DebugFormCommand implements Command {
  static readonly definition = defineCommand({
    name: 'debug:form',
    description: 'List the form types, or show the options of one',
    arguments: {
      type: { description: 'A type, such as ChoiceType or choice' },
      option: { description: 'One of its options' },
    },
    options: { format: FORMAT_OPTION },
  });

  constructor(private readonly factory: FormFactory) {}

  async execute({ type: search, option, format }: InputOf<typeof DebugFormCommand>, io: ConsoleIO): Promise<void> {
    const types = await this.factory.describeTypes();
    if (search === undefined) {
      return format === 'json' ? io.json(types.map(({ options: _options, ...type }) => type)) : showAll(types, io);
    }
    const wanted = search.split('\\').at(-1)!.replaceAll('_', '').toLowerCase();
    const found = types.filter(({ name }) => [wanted, `${wanted}type`].includes(name.toLowerCase()));
    if (found.length === 0) {
      throw new ConsoleError(
        'command_failed',
        `There is no form type "${search}".${didYouMean(
          search,
          types.map(({ name }) => name),
        )}`,
      );
    }
    const shown = found.map((type) => ({
      ...type,
      options: type.options.filter(({ name }) => name === (option ?? name)),
    }));
    if (shown.every(({ options }) => options.length === 0)) {
      const advice = didYouMean(
        option!,
        found[0]!.options.map(({ name }) => name),
      );
      throw new ConsoleError('command_failed', `${found[0]!.name} has no option "${option}".${advice}`);
    }
    return format === 'json' ? io.json(shown) : shown.forEach((type) => showType(type, io));
  }

  async suggest(key: string): Promise<string[]> {
    return key === 'type' ? (await this.factory.describeTypes()).map(({ name }) => name) : [];
  }
}
