import { didYouMean, type SourceLocation } from '../../support/index.ts';
import { MappingError } from '../MappingError.ts';
import type { ClassMetadata } from '../metadata/ClassMetadata.ts';
import { type FaultHandler, tolerate } from '../tolerate.ts';
import { ownColumnsOf } from './buildTable.ts';

function invalid({ name }: ClassMetadata, problem: string, location: SourceLocation): MappingError {
  return new MappingError('invalid_mapping', `${name}: ${problem}`, { location });
}

function checkTables(entities: readonly ClassMetadata[]): void {
  const users = new Map<string, string>();
  for (const entity of entities) {
    const claim = (table: { name: string; schema?: string }, user: string, fix: string, at: SourceLocation): void => {
      const key = `${table.schema ?? ''}.${table.name}`.toLowerCase();
      if (users.has(key)) {
        throw invalid(entity, `the table "${table.name}" is that of ${users.get(key)} already. ${fix}`, at);
      }
      users.set(key, user);
    };
    if (entity.inheritance !== 'SINGLE_TABLE' || entity.root === entity.name) {
      claim(entity.table, entity.name, "Name another: @Entity({ table: '...' }).", entity.location);
    }
    for (const { name, owning, joinTable, declaredBy, location } of Object.values(entity.associations)) {
      if (owning && joinTable !== undefined && declaredBy === entity.name) {
        const fix = `Name another join table for "${name}", in an association override if it is inherited.`;
        claim(joinTable, `${entity.name}.${name}`, fix, location);
      }
    }
  }
}

/** Two keys may share a column, and so may a field that is only read. */
function checkColumns(entity: ClassMetadata, byName: ReadonlyMap<string, ClassMetadata>): void {
  const sharing = entity.inheritance === 'JOINED' ? [] : entity.parents.toReversed().map((name) => byName.get(name)!);
  const columns = [...sharing, entity].flatMap((member) => [...ownColumnsOf(member)]);
  const users = new Map<string, string>();
  if (entity.discriminator !== undefined && (entity.inheritance !== 'JOINED' || entity.root === entity.name)) {
    users.set(entity.discriminator.column.name.toLowerCase(), 'the discriminator');
  }
  for (const [name, names] of columns) {
    const field = entity.fields[name];
    for (const column of field && !field.insertable && !field.updatable ? [] : names) {
      const first = users.get(column.toLowerCase());
      const isKey = (property: string): boolean =>
        property in entity.associations || entity.identifier.includes(property);
      if (first !== undefined && !(isKey(first) && isKey(name))) {
        const { location } = field ?? entity.associations[name] ?? entity.polymorphic[name]!;
        throw invalid(
          entity,
          `"${name}" and "${first}" both use the column "${column}". Name another for one.`,
          location,
        );
      }
      users.set(column.toLowerCase(), name);
    }
  }
}

function checkCollections(entity: ClassMetadata, byName: ReadonlyMap<string, ClassMetadata>): void {
  for (const { name, target, orderBy, indexBy, location } of Object.values(entity.associations)) {
    const { fields, associations } = byName.get(target)!;
    const toOne = Object.values(associations).filter(({ joinColumns }) => joinColumns.length > 0);
    const known = [...Object.keys(fields), ...toOne.map((association) => association.name)];
    const unknown = [...Object.keys(orderBy), ...(indexBy === undefined ? [] : [indexBy])].find(
      (property) => !known.includes(property),
    );
    if (unknown !== undefined) {
      const problem = `"${name}" is ordered or indexed by "${unknown}", which is not a field of ${target}.`;
      throw invalid(entity, problem + didYouMean(unknown, known), location);
    }
  }
}

/** The checks that need every entity's finished metadata. */
export function checkMetadata(entities: readonly ClassMetadata[], onFault?: FaultHandler): void {
  const byName = new Map(entities.map((entity) => [entity.name, entity]));
  checkTables(entities);
  for (const entity of entities) {
    checkColumns(entity, byName);
    tolerate(onFault, () => checkCollections(entity, byName));
  }
}
