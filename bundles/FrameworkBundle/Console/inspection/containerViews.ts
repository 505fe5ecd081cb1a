import { type ConsoleIO, style, type Text } from 'partita/console';
import { inline } from '../formatting.ts';
import type { ContainerInspection, ServiceDescription } from './ContainerInspection.ts';

/** One answer of `debug:container`, for programs and for people. */
export interface View {
  readonly data: unknown;
  print(io: ConsoleIO): void;
}

function linesOf(items: readonly string[]): Text {
  return items.length === 0 ? undefined : items.join('\n');
}

function showAttributes(attributes: unknown): string {
  return Object.keys(attributes as object).length === 0 ? '' : inline(attributes);
}

export function listView(inspection: ContainerInspection, ids: readonly string[]): View {
  const { aliases } = inspection.builder;
  const services = ids.filter((id) => !aliases.has(id)).map((id) => inspection.describe(id));
  const classes = new Map(services.map((service) => [service.id, service.class]));
  return {
    data: {
      services,
      aliases: ids.flatMap((id) => {
        const alias = aliases.get(id);
        return alias === undefined ? [] : { id, target: alias.target, public: alias.public };
      }),
    },
    print(io) {
      io.table(
        ['Service', 'Class'],
        ids.map((id) => [id, aliases.has(id) ? style(`alias of ${aliases.get(id)!.target}`, 'dim') : classes.get(id)]),
      );
    },
  };
}

export function serviceView(service: ServiceDescription): View {
  const flags = (['lazy', 'synthetic', 'abstract'] as const).filter((flag) => service[flag]);
  const traits = [
    service.public ? 'public' : 'private',
    service.shared ? 'shared' : 'not shared',
    service.autowire ? 'autowired' : 'not autowired',
  ];
  return {
    data: service,
    print(io) {
      io.definitionList({
        Service: service.id,
        Class: service.class ?? undefined,
        'Defined in': service.source ?? undefined,
        Flags: [...traits, ...flags].join(', '),
        Deprecated: service.deprecated ?? undefined,
        Aliases: linesOf(service.aliases),
        Tags: linesOf(service.tags.map(({ name, attributes }) => `${name} ${showAttributes(attributes)}`)),
        Factory: service.factory,
        Arguments: linesOf((service.arguments ?? []).map(inline)),
        Properties: linesOf(
          Object.entries(service.properties ?? {}).map(([name, value]) => `${name} = ${inline(value)}`),
        ),
        Calls: linesOf((service.calls ?? []).map((call) => `${call.method}(${call.arguments.map(inline).join(', ')})`)),
        Configurator: service.configurator,
        'Used by': linesOf(service.usedBy),
        Error: service.error === null ? undefined : style(service.error, 'red'),
      });
    },
  };
}

export function tagsView(inspection: ContainerInspection, names: readonly string[]): View {
  const groups = names.map((name) => {
    const ids = new Set(inspection.builder.findTagged(name).map(({ id }) => id));
    const uses = [...ids].flatMap((id) => {
      const service = inspection.describe(id);
      return service.tags
        .filter((tag) => tag.name === name)
        .map(({ attributes }) => ({ id, class: service.class, attributes }));
    });
    return [name, uses] as const;
  });
  return {
    data: Object.fromEntries(groups),
    print(io) {
      for (const [name, uses] of groups) {
        io.section(name);
        io.table(
          ['Service', 'Attributes'],
          uses.map(({ id, attributes }) => [id, showAttributes(attributes)]),
        );
      }
    },
  };
}

export function parametersView({ parameters }: ContainerInspection, names: readonly string[]): View {
  const show = (value: unknown): string => {
    const text = typeof value === 'string' ? value : inline(value);
    return Array.isArray(value) && text.length > 80 ? value.map((item) => `- ${inline(item)}`).join('\n') : text;
  };
  return {
    data: Object.fromEntries(names.map((name) => [name, parameters.get(name)])),
    print: (io) =>
      io.table(
        ['Parameter', 'Value'],
        names.map((name) => [name, show(parameters.get(name))]),
      ),
  };
}

export function variablesView({ variables }: ContainerInspection): View {
  return {
    data: variables,
    print: (io) =>
      variables.length === 0
        ? io.writeln('No environment variable is used.')
        : io.table(
            ['Variable', 'State', 'Written as', 'Used by'],
            variables.map(({ name, set, hasDefault, expressions, usedBy }) => [
              name,
              set ? 'set' : hasDefault ? 'default' : style('missing', 'red'),
              linesOf(expressions),
              linesOf(usedBy),
            ]),
          ),
  };
}
