import { type Command, ConsoleError, type ConsoleIO, defineCommand, type InputOf, style } from 'partita/console';
import type { Kernel } from 'partita/http-kernel';
import { count, FORMAT_OPTION, matchesSearch } from '../Console/formatting.ts';
import { type AutowiringType, findAutowiringTypes } from '../Console/inspection/findAutowiringTypes.ts';

export class DebugAutowiringCommand implements Command {
  static readonly definition = defineCommand({
    name: 'debug:autowiring',
    description: 'Show the types that a constructor can ask for, and the service that each gives',
    arguments: { search: { description: 'A part of a type or of a service id' } },
    options: {
      all: { type: 'boolean', description: 'Also show tagged services, classes from folders and ambiguous types' },
      format: FORMAT_OPTION,
    },
  });

  constructor(private readonly kernel: Kernel) {}

  async execute({ search, all, format }: InputOf<typeof DebugAutowiringCommand>, io: ConsoleIO): Promise<void> {
    const types = await this.findTypes();
    const shown = types.filter(({ type, services, prominent }) =>
      search === undefined
        ? all || prominent
        : [type, ...(services.length === 1 ? services : [])].some((name) => matchesSearch(name, search)),
    );
    if (search !== undefined && shown.length === 0) {
      throw new ConsoleError('command_failed', `No type matches "${search}". Run it with --all to see every type.`);
    }
    if (format === 'json') {
      io.json(shown.map(({ type, services }) => ({ type, services })));
      return;
    }
    io.table(
      ['Type', 'Service'],
      shown.map(({ type, services }) => [
        type,
        [services.length > 1 ? style('ambiguous; choose with an alias:\n', 'yellow') : '', services.join('\n')],
      ]),
    );
    if (search === undefined && shown.length < types.length) {
      io.writeln(`\nWith --all: ${count(types.length - shown.length, 'more type')}.`);
    }
  }

  private async findTypes(): Promise<AutowiringType[]> {
    const container = await this.kernel.createContainerBuilder();
    let types: AutowiringType[] = [];
    container.addCompilerPass(async () => {
      types = await findAutowiringTypes(container);
    }, Number.MIN_SAFE_INTEGER);
    await container.compile();
    return types;
  }
}
