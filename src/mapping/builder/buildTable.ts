import { didYouMean } from '../../support/index.ts';
import type { ClassMapping } from '../definition/ClassMapping.ts';
import type { ClassMetadata, IndexMetadata, TableMetadata } from '../metadata/ClassMetadata.ts';
import type { BuildContext } from './BuildContext.ts';
import { splitSchema } from './KeyBuilder.ts';

/** The entity whose settings name the table that `entity` has its own columns in. */
export function tableOwnerOf(entity: ClassMapping): ClassMapping {
  return entity.root.settings.inheritanceType === 'JOINED' ? entity : entity.root;
}

export function tableNameOf(entity: ClassMapping, { naming }: BuildContext): Pick<TableMetadata, 'name' | 'schema'> {
  const { settings, namedAfter } = tableOwnerOf(entity);
  return splitSchema(settings.table ?? naming.classToTableName(namedAfter), settings.schema);
}

/** The columns of each property that an entity maps itself. */
export function ownColumnsOf(metadata: Omit<ClassMetadata, 'table'>): Map<string, string[]> {
  const own = <T extends { declaredBy: string }>(all: Readonly<Record<string, T>>): T[] =>
    Object.values(all).filter(({ declaredBy }) => declaredBy === metadata.name);
  return new Map([
    ...own(metadata.fields).map(({ name, column }): [string, string[]] => [name, [column]]),
    ...own(metadata.associations).map(({ name, joinColumns }): [string, string[]] => [
      name,
      joinColumns.map((column) => column.name),
    ]),
    ...own(metadata.polymorphic).map(({ name, typeColumn, idColumn }): [string, string[]] => [
      name,
      [typeColumn.name, idColumn.name],
    ]),
  ]);
}

/** The table of `owner`. `members` are the entities that have columns in it. */
export function buildTable(
  owner: ClassMapping,
  members: ReadonlyArray<Omit<ClassMetadata, 'table'>>,
  context: BuildContext,
): TableMetadata {
  const table = tableNameOf(owner, context);
  const byProperty = new Map(
    members.flatMap((member) => [...ownColumnsOf(member)]).filter(([, all]) => all.length > 0),
  );
  const { identifierColumns, discriminator } = members[0]!;
  const discriminatorColumns = discriminator && owner.parent === undefined ? [discriminator.column.name] : [];
  const known = [...identifierColumns, ...discriminatorColumns, ...[...byProperty.values()].flat()];
  const everywhere = [...context.entities.values()].flatMap(({ indexes }) => indexes);

  const mapped = members.flatMap(({ name }) => {
    const entity = context.entities.get(name)!;
    return entity.indexes.map((index): IndexMetadata => {
      const refuse = (what: string, unknown: string, names: Iterable<string>): never => {
        const hint = didYouMean(unknown, names) || (byProperty.has(unknown) ? ' Name properties under "fields".' : '');
        throw entity.error(
          `an index names the ${what} "${unknown}", which is not in "${table.name}".${hint}`,
          index.location,
        );
      };
      const columns = index.fields?.length
        ? index.fields.flatMap((field) => byProperty.get(field) ?? refuse('field', field, byProperty.keys()))
        : index.columns!.map((column) => (known.includes(column) ? column : refuse('column', column, known)));
      // Two tables cannot have indexes of one name, as the heirs of one superclass would.
      const isShared = index.name !== undefined && everywhere.filter((other) => other === index).length > 1;
      const name = isShared ? `${table.name}_${index.name}` : index.name;
      return { name, columns, unique: index.unique, flags: index.flags ?? [], ...index.options };
    });
  });
  const polymorphic = members
    .flatMap((member) => Object.values(member.polymorphic).filter(({ declaredBy }) => declaredBy === member.name))
    .map(({ name }): IndexMetadata => ({ columns: byProperty.get(name)!, unique: false, flags: [] }))
    .filter(({ columns }) => !mapped.some((index) => columns.every((column, at) => index.columns[at] === column)));
  const indexes = [...new Map([...mapped, ...polymorphic].map((index) => [JSON.stringify(index), index])).values()];
  return { ...table, indexes, options: owner.settings.options ?? {} };
}
