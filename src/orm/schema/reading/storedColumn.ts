import type { PlatformName } from '../../connection/Platform.ts';
import { parseDefault } from '../columns/defaults.ts';
import { shapeOf } from '../columns/sqlTypes.ts';
import type { Column } from '../model/definitions.ts';

/** A column as a database's catalogue lists it. */
export interface ListedColumn extends Pick<Column, 'name' | 'nullable' | 'autoincrement' | 'sequence' | 'collation'> {
  readonly type: string;
  readonly default?: string | undefined;
  readonly comment?: string | undefined;
  readonly generated?: string | undefined;
  readonly tableCollation?: string | undefined;
}

/** Doctrine notes in a column's comment the types that its SQL type does not tell. */
const TYPE_HINT = /\(DC2Type:([^)]+)\)/;

export function storedColumn(listed: ListedColumn, platform: PlatformName): Column {
  const { name, nullable, autoincrement, sequence, collation, generated, tableCollation } = listed;
  const hint = TYPE_HINT.exec(listed.comment ?? '')?.[1];
  // MariaDB's json is another name for longtext.
  const type = hint === 'json' && platform === 'mysql' && listed.type === 'longtext' ? 'json' : listed.type;
  const shape = shapeOf(type, platform, hint);
  return {
    name,
    ...shape,
    nullable,
    autoincrement,
    sequence,
    ...parseDefault(listed.default, shape, platform),
    comment: listed.comment?.replace(TYPE_HINT, ''),
    collation,
    stored: { type, default: listed.default, generated, tableCollation },
  };
}
