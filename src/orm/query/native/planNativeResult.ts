import { type EntityPlan, QueryError, type ResultPlan } from '../../../dql/index.ts';
import type { ClassMetadata, MetadataRegistry } from '../../../mapping/index.ts';
import { didYouMean } from '../../../support/index.ts';
import type { EntityResult, ResultSetMapping } from './ResultSetMapping.ts';

function refuse(message: string): never {
  throw new QueryError('invalid_result', message);
}

/** The columns of a result. Databases differ in the case that they give to a name without quotes. */
class Columns {
  private readonly lowered: readonly string[];

  constructor(private readonly names: readonly string[]) {
    this.lowered = names.map((name) => name.toLowerCase());
  }

  find(name: string): number | undefined {
    const index = this.lowered.indexOf(name.toLowerCase());
    if (index !== this.lowered.lastIndexOf(name.toLowerCase())) {
      refuse(`The result has several columns "${name}". Rename them with AS, and give the mapping a prefix.`);
    }
    return index === -1 ? undefined : index;
  }

  get(name: string, purpose: string): number {
    return (
      this.find(name) ?? refuse(`The result has no column "${name}" for ${purpose}.${didYouMean(name, this.names)}`)
    );
  }
}

/** The names in the result, by mapped column, of those columns that are renamed. */
function renamedColumns(
  { renamed }: EntityResult,
  classes: readonly ClassMetadata[],
  columns: Columns,
): Map<string, string> {
  const fields = new Map(classes.flatMap((metadata) => Object.entries(metadata.fields)));
  const metaColumns = classes.flatMap(({ associations, polymorphic, discriminator }) => [
    ...Object.values(associations).flatMap(({ joinColumns }) => joinColumns),
    ...Object.values(polymorphic).flatMap(({ typeColumn, idColumn }) => [typeColumn, idColumn]),
    ...(discriminator ? [discriminator.column] : []),
  ]);
  return new Map(
    [...renamed].map(([name, column]) => {
      const mapped = fields.get(name)?.column ?? metaColumns.find((meta) => meta.name === name)?.name;
      if (mapped === undefined) {
        refuse(`${classes[0]!.name} has no field or key column "${name}".${didYouMean(name, fields.keys())}`);
      }
      columns.get(column, `"${name}"`);
      return [mapped, column];
    }),
  );
}

function planEntity(
  result: EntityResult,
  earlier: EntityPlan[],
  registry: MetadataRegistry,
  columns: Columns,
): EntityPlan {
  const { alias, source, prefix = '', key = '0' } = result;
  let into: EntityPlan['into'];
  if (typeof source === 'object') {
    const parent = earlier.findIndex((plan) => plan.alias === source.parent);
    const { name, associations } = earlier[parent]!.metadata;
    const hint = didYouMean(source.association, Object.keys(associations));
    into = {
      parent,
      association:
        associations[source.association] ?? refuse(`${name} has no association "${source.association}".${hint}`),
    };
  }
  const metadata = registry.get(typeof source === 'object' ? into!.association.target : source);
  const classes = [metadata, ...metadata.subclasses.map((name) => registry.get(name))];
  const renamed = renamedColumns(result, classes, columns);
  const nameOf = (column: string): string => renamed.get(column) ?? prefix + column;
  metadata.identifierColumns.forEach((column) => columns.get(nameOf(column), `the id of "${alias}"`));
  if (metadata.discriminator !== undefined) {
    columns.get(nameOf(metadata.discriminator.column.name), `the class of "${alias}"`);
  }
  const indexField = result.indexBy ?? into?.association.indexBy;
  const field = metadata.fields[indexField ?? ''];
  const joinColumn = metadata.associations[indexField ?? '']?.joinColumns[0];
  const keyColumn = (name: string): number =>
    columns.get(nameOf(field?.column ?? joinColumn?.name ?? name), `the keys of "${alias}"`);
  return {
    alias,
    metadata,
    key,
    into,
    indexBy: indexField === undefined ? undefined : { column: keyColumn(indexField), shape: field ?? joinColumn },
    columnOf: (_entity, column) => columns.find(nameOf(column)),
  };
}

/** Fits a mapping to the columns that a statement gives. */
export function planNativeResult(
  mapping: ResultSetMapping,
  names: readonly string[],
  registry: MetadataRegistry,
): ResultPlan {
  const columns = new Columns(names);
  const entities: EntityPlan[] = [];
  for (const result of mapping.entities.values()) {
    entities.push(planEntity(result, entities, registry, columns));
  }
  const scalars = mapping.scalars.map(({ column, key, type }) => ({
    key,
    column: columns.get(column, `the value "${key}"`),
    shape: type === undefined ? undefined : { type, options: {} },
  }));
  if (entities.length + scalars.length === 0) {
    refuse('The result set mapping is empty. Call addEntityResult() or addScalarResult().');
  }
  const isRecord = scalars.length > 0 || [...mapping.entities.values()].some(({ key }) => key !== undefined);
  return { entities, scalars, objects: [], isRecord, indexBy: undefined };
}
