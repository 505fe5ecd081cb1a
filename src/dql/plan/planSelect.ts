import type { Source } from '../semantics/Symbols.ts';
import { entityCounterpart, storedPath, tuple } from '../sql/operands.ts';
import type { SqlTemplate } from '../sql/Slots.ts';
import type { SqlWriter } from '../sql/SqlWriter.ts';
import { type SortKey, sortKeysOf, writeBody, writeOrderBy } from '../sql/writeClauses.ts';
import type { Select } from '../syntax/ast.ts';
import type { ResultPlan } from './ResultPlan.ts';
import { pathTo, SelectList } from './SelectList.ts';

/** The statements that count and page the root entities of a query, or its rows when it selects no entity. */
export interface PagePlan {
  readonly count: SqlTemplate;
  readonly countRows: SqlTemplate;
  /** The query in a stable order. */
  readonly ordered: SqlTemplate;
  /** When an entity can span several rows: the ids in order, and the query for some of them. */
  readonly byIds: { readonly ids: SqlTemplate; readonly page: SqlTemplate } | undefined;
}

export interface SelectPlan {
  readonly kind: 'select';
  readonly sql: SqlTemplate;
  readonly result: ResultPlan;
  readonly isGrouped: boolean;
  /** Whether a selected entity can come in several rows. */
  readonly repeatsEntities: boolean;
  /** What follows the statement, and its LIMIT, to lock its rows. */
  readonly locks: { readonly read: string; readonly write: string };
  /** Writes them on first use. */
  pages(): PagePlan;
}

/** The `orderBy` that the mapping gives to fetch-joined collections. */
function collectionKeys(writer: SqlWriter, sources: readonly Source[]): SortKey[] {
  return sources.flatMap(({ alias, via }) =>
    Object.entries(via?.association.orderBy ?? {}).flatMap(([property, direction]) => {
      const path = pathTo({ alias: { text: alias, position: 0 } }, property);
      return storedPath(writer, path).columns.map((sql) => ({ sql, descending: direction === 'DESC' }));
    }),
  );
}

function multipliesRows(writer: SqlWriter, { from }: Select): boolean {
  const isToOne = ({ via }: Source): boolean => via !== undefined && !via.association.toMany;
  return from.length > 1 || !from[0]!.joins.every(({ range }) => isToOne(writer.symbols.source(range.alias)));
}

function planPages(writer: SqlWriter, select: Select, list: SelectList, head: string, body: string): PagePlan {
  const { slots } = writer;
  const root = list.sources[0];
  const ids = root ? writer.tablesOf(root).ids : [];
  const tieBreakers = ids.map((sql) => ({ sql, descending: false }));
  const keys = [...sortKeysOf(writer, select, select.items), ...tieBreakers, ...collectionKeys(writer, list.sources)];
  const repeatsRoots = multipliesRows(writer, select);
  // Where DISTINCT changes nothing it is left out, because with it PostgreSQL orders only by what is selected.
  const plainHead = `SELECT ${list.sql}`;
  const ordered = slots.template((root === undefined || repeatsRoots ? head : plainHead) + body + writeOrderBy(keys));
  const countRows = slots.template(`SELECT COUNT(*) FROM (${head}${body}) AS counted`);
  if (root === undefined) {
    return { count: countRows, countRows, ordered, byIds: undefined };
  }
  const isAggregated = select.groupBy.length > 0 || select.having !== undefined;
  if (!repeatsRoots) {
    const count = isAggregated ? countRows : slots.template(`SELECT COUNT(*)${body}`);
    return { count, countRows, ordered, byIds: undefined };
  }
  const names = ids.map(() => writer.newName('c'));
  const idList = ids.map((sql, index) => `${sql} AS ${names[index]}`).join(', ');
  // GROUP BY and HAVING may call selected values by the names of their columns.
  const inner = `SELECT ${idList}${isAggregated ? `, ${list.sql}` : ''}`;
  const rank = `ROW_NUMBER() OVER (${writeOrderBy([...sortKeysOf(writer, select, []), ...tieBreakers]).trim()})`;
  const idNames = names.join(', ');
  const pageIds = slots.mark({ kind: 'ids', counterpart: entityCounterpart(writer.tablesOf(root).metadata) });
  const pageBody = writeBody(writer, select, [`${tuple(ids)} IN (${pageIds})`]);
  return {
    count: slots.template(
      `SELECT COUNT(*) FROM (SELECT DISTINCT ${idNames} FROM (${inner}${body}) AS found) AS counted`,
    ),
    countRows,
    ordered,
    byIds: {
      ids: slots.template(
        `SELECT ${idNames} FROM (${inner}, ${rank} AS place${body}) AS found GROUP BY ${idNames} ORDER BY MIN(place)`,
      ),
      page: slots.template(plainHead + pageBody + writeOrderBy(keys)),
    },
  };
}

export function planSelect(writer: SqlWriter, select: Select): SelectPlan {
  const list = new SelectList(writer, select);
  const head = `SELECT ${select.distinct ? 'DISTINCT ' : ''}${list.sql}`;
  const body = writeBody(writer, select);
  const order = writeOrderBy([...sortKeysOf(writer, select, select.items), ...collectionKeys(writer, list.sources)]);
  const locked = select.from.flatMap(({ range, joins }) =>
    [range, ...joins.filter(({ left }) => !left).map((join) => join.range)].map(({ alias }) => {
      const tables = writer.tablesOf(alias);
      return tables.alias(tables.metadata.root);
    }),
  );
  const isGrouped = select.groupBy.length > 0;
  const fetchesCollection = list.sources.some(({ via }) => via?.association.toMany);
  const isReduced = select.distinct || isGrouped || list.sources.length === 0;
  let pages: PagePlan | undefined;
  return {
    kind: 'select',
    sql: writer.slots.template(head + body + order),
    result: list.plan,
    isGrouped,
    repeatsEntities: fetchesCollection || (!isReduced && multipliesRows(writer, select)),
    locks: { read: writer.dialect.lock('read', locked), write: writer.dialect.lock('write', locked) },
    pages: () => (pages ??= planPages(writer, select, list, head, body)),
  };
}
