import { type Command, ConsoleError, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { Kernel } from 'partita/http-kernel';
import { didYouMean } from 'partita/support';
import { FORMAT_OPTION, matchesSearch } from '../Console/formatting.ts';
import { ContainerInspection } from '../Console/inspection/ContainerInspection.ts';
import {
  listView,
  parametersView,
  serviceView,
  tagsView,
  variablesView,
  type View,
} from '../Console/inspection/containerViews.ts';

type Input = InputOf<typeof DebugContainerCommand>;

/** The name itself if it is known, and otherwise all that have it in them. */
function search(kind: string, name: string, known: readonly string[]): string[] {
  const matches = known.includes(name) ? [name] : known.filter((candidate) => matchesSearch(candidate, name));
  if (matches.length === 0) {
    throw new ConsoleError('command_failed', `No ${kind} matches "${name}".${didYouMean(name, known)}`);
  }
  return matches;
}

export class DebugContainerCommand implements Command {
  static readonly definition = defineCommand({
    name: 'debug:container',
    description: 'Show services, tags, parameters and environment variables',
    arguments: { name: { description: 'A service, or a part of its id' } },
    options: {
      tags: { type: 'boolean', description: 'Show the services of every tag' },
      tag: { description: 'Show the services with this tag' },
      parameters: { type: 'boolean', description: 'Show every parameter' },
      parameter: { description: 'Show this parameter' },
      envVars: { type: 'boolean', description: 'Show the environment variables that are used, without their values' },
      showHidden: { type: 'boolean', description: 'Also list the services whose id starts with a dot' },
      format: FORMAT_OPTION,
    },
  });

  constructor(private readonly kernel: Kernel) {}

  async execute(input: Input, io: ConsoleIO): Promise<void> {
    const { name, tags, tag, parameters, parameter, envVars } = input;
    if ([name, tags, tag, parameters, parameter, envVars].filter(Boolean).length > 1) {
      const message = 'Give only one of a name, --tags, --tag, --parameters, --parameter and --env-vars.';
      throw new ConsoleError('invalid_input', message);
    }
    const view = this.chooseView(await ContainerInspection.of(this.kernel), input);
    if (input.format === 'json') {
      io.json(view.data);
    } else {
      view.print(io);
    }
  }

  async suggest(key: string): Promise<Iterable<string>> {
    const inspection = await ContainerInspection.of(this.kernel);
    return key === 'tag' ? inspection.tagNames : key === 'parameter' ? inspection.parameters.keys() : inspection.ids;
  }

  private chooseView(inspection: ContainerInspection, input: Input): View {
    if (input.envVars) {
      return variablesView(inspection);
    }
    if (input.tags || input.tag) {
      return tagsView(inspection, input.tag ? search('tag', input.tag, inspection.tagNames) : inspection.tagNames);
    }
    if (input.parameters || input.parameter) {
      const names = [...inspection.parameters.keys()];
      return parametersView(inspection, input.parameter ? search('parameter', input.parameter, names) : names);
    }
    const ids = inspection.ids.filter((id) => input.showHidden || !id.startsWith('.') || id === input.name);
    if (!input.name) {
      return listView(inspection, ids);
    }
    const matches = search('service', input.name, ids);
    const targets = new Set(matches.map((id) => inspection.builder.resolveAlias(id)));
    return targets.size === 1 ? serviceView(inspection.describe(matches[0]!)) : listView(inspection, matches);
  }
}
