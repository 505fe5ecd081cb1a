import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { AssociationMetadata, ClassMetadata, FieldMetadata } from 'partita/mapping';
import { formatLocation } from 'partita/support';
import type { ManagerRegistry } from '../ManagerRegistry.ts';

function notes(flags: Record<string, unknown>): string {
  return Object.keys(flags)
    .filter((name) => flags[name])
    .join(', ');
}

function fieldRow({
  name,
  column,
  type,
  length,
  precision,
  scale,
  id,
  nullable,
  unique,
  added,
}: FieldMetadata): string[] {
  const size = precision === undefined ? length : `${precision}, ${scale ?? 0}`;
  return [name, size === undefined ? type : `${type}(${size})`, column, notes({ id, nullable, unique, added })];
}

function associationRow(association: AssociationMetadata): string[] {
  const { name, kind, target, joinColumns, joinTable, mappedBy, id, added, cascade, orphanRemoval, fetch } =
    association;
  return [
    name,
    `${kind} ${target}`,
    joinTable ? `table ${joinTable.name}` : joinColumns.map((column) => column.name).join(', '),
    notes({
      id,
      nullable: joinColumns[0]?.nullable,
      [`mapped by ${mappedBy}`]: mappedBy,
      [`cascade ${cascade.join(' ')}`]: cascade.length,
      'orphan removal': orphanRemoval,
      [fetch]: fetch !== 'LAZY',
      added,
    }),
  ];
}

export class MappingInfoCommand implements Command {
  static readonly definition = defineCommand({
    name: 'doctrine:mapping:info',
    description: 'List the mapped entities, or show all that is mapped of one',
    arguments: { entity: { description: 'An entity, or an interface or superclass that stands for one' } },
    options: {
      em: { description: 'The entity manager' },
      format: { choices: ['txt', 'json'], default: 'txt', description: 'The format of the output' },
    },
  });

  constructor(private readonly registry: ManagerRegistry) {}

  execute({ entity, em, format }: InputOf<typeof MappingInfoCommand>, io: ConsoleIO): number {
    const owner = em === undefined && entity !== undefined ? this.registry.getManagerForClass(entity) : undefined;
    const { metadata } = owner ?? this.registry.getManager(em);
    if (format === 'json') {
      io.json(entity === undefined ? metadata.all : metadata.get(entity));
    } else if (entity !== undefined) {
      this.describe(metadata.get(entity), io);
    } else if (metadata.all.length === 0) {
      io.warning('No entity is mapped. Mark a class in app/Entity with @Entity(), or see doctrine.orm.mappings.');
      return 1;
    } else {
      const rows = metadata.all.map(({ name, table, location }) => [name, table.name, formatLocation(location)]);
      io.table(['Entity', 'Table', 'Mapped in'], rows);
    }
    return 0;
  }

  private describe(metadata: ClassMetadata, io: ConsoleIO): void {
    const { name, table, location, idGenerator, repository, inheritance, root, listeners, callbacks } = metadata;
    const calls = [
      ...Object.entries(callbacks).flatMap(([event, all]) => all.map((method) => `${event}: ${method}()`)),
      ...Object.entries(listeners).flatMap(([event, all]) =>
        all.map((one) => `${event}: ${one.className}.${one.method}()`),
      ),
    ];
    io.title(name);
    io.definitionList({
      Table: table.name,
      'Mapped in': formatLocation(location),
      'Id strategy': idGenerator.strategy,
      ...(repository && { Repository: repository.className }),
      ...(inheritance !== 'NONE' && { Inheritance: `${inheritance}, from ${root}` }),
    });
    io.table(
      ['Property', 'Type', 'Stored in', 'Notes'],
      [
        ...Object.values(metadata.fields).map(fieldRow),
        ...Object.values(metadata.associations).map(associationRow),
        ...Object.values(metadata.polymorphic).map(({ name, targets, typeColumn, idColumn, nullable }) => [
          name,
          `polymorphic ${Object.values(targets).join(', ')}`,
          `${typeColumn.name}, ${idColumn.name}`,
          notes({ nullable }),
        ]),
      ],
    );
    if (calls.length > 0) {
      io.listing(calls);
    }
  }
}
