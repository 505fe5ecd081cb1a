import { compact } from '../Code/literals.ts';
import { declareField, type Decorator, typeOptions } from '../Entity/members.ts';
import type { StoredColumn } from './ImportPlan.ts';

/** The `options` of a column, or of a join column. */
export function columnOptions(column: StoredColumn): object | undefined {
  const { fixed, unsigned, jsonb, comment, charset, collation } = column;
  return compact({ default: column.default, fixed, unsigned, jsonb, comment, charset, collation });
}

/** The column's own SQL, where it has a type, a default or a formula that a mapping has no word for. */
export function definitionOf({
  sqlType,
  defaultSql,
  stored,
  nullable,
  autoincrement,
}: StoredColumn): string | undefined {
  if (stored === undefined || (sqlType ?? defaultSql ?? stored.generated) === undefined || autoincrement) {
    return undefined;
  }
  if (stored.generated !== undefined) {
    return `${stored.type} ${stored.generated}`;
  }
  const expression =
    defaultSql === undefined || /^\(.*\)$|^\w+$/s.test(defaultSql) ? stored.default : `(${defaultSql})`;
  // SQLite treats a column without a type as a blob.
  return [stored.type || 'blob', expression && `DEFAULT ${expression}`, !nullable && 'NOT NULL']
    .filter(Boolean)
    .join(' ');
}

function generatorOf({ autoincrement, sequence, name, type, defaultSql }: StoredColumn, table: string): Decorator[] {
  if (type === 'guid' && defaultSql !== undefined) {
    return [['GeneratedValue', 'UUID']];
  }
  if (sequence === undefined) {
    return autoincrement ? [['GeneratedValue']] : [];
  }
  const unlessOne = (value: number | undefined): number | undefined => (value === 1 ? undefined : value);
  const options = compact({
    sequenceName: sequence.name === `${table}_${name}_seq` && !table.includes('.') ? undefined : sequence.name,
    allocationSize: unlessOne(sequence.allocationSize),
    initialValue: unlessOne(sequence.initialValue),
  });
  return [options === undefined ? ['GeneratedValue', 'SEQUENCE'] : ['SequenceGenerator', options]];
}

export interface FieldFacts {
  readonly table: string;
  readonly property: string;
  /** The column's name, unless the naming strategy gives it. */
  readonly name: string | undefined;
  readonly id: 'whole' | 'part' | undefined;
  readonly unique: boolean;
}

/** The decorators and the declaration of a column's property. */
export function describeField(column: StoredColumn, facts: FieldFacts): [Decorator[], string] {
  const { type, length, precision, scale } = column;
  const { id, name, property } = facts;
  const shape = { type, nullable: column.nullable && id === undefined, default: column.default };
  const isComputed = column.stored?.generated !== undefined;
  const options = compact({
    name,
    ...typeOptions(shape),
    length: length === 255 && type.endsWith('string') ? undefined : length,
    precision,
    scale,
    unique: facts.unique || undefined,
    ...(isComputed && { insertable: false, updatable: false, generated: 'ALWAYS' }),
    columnDefinition: definitionOf(column),
    options: columnOptions(column),
  });
  const decorators: Decorator[] = [
    ...(id === undefined ? [] : [['Id'] as const]),
    ...(id === 'whole' ? generatorOf(column, facts.table) : []),
    ...(id !== undefined && options === undefined ? [] : [['Column', options] as const]),
  ];
  return [decorators, declareField(property, shape)];
}
