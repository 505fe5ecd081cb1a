import { QueryError } from '../../../dql/index.ts';
import { Junction } from './Junction.ts';

export interface JoinPart {
  readonly type: 'INNER' | 'LEFT';
  /** `p.author`, or the name of an entity. */
  readonly target: string;
  readonly alias: string;
  readonly condition: string;
  readonly indexBy: string | undefined;
}

export interface FromPart {
  readonly entity: string;
  readonly alias: string;
  readonly indexBy: string | undefined;
}

/** The clauses of a query that is being built. No list is changed in place, so builders can share them. */
export interface QueryParts {
  type: 'SELECT' | 'UPDATE' | 'DELETE';
  distinct: boolean;
  select: readonly string[];
  from: readonly FromPart[];
  join: readonly JoinPart[];
  set: readonly string[];
  where: Junction;
  groupBy: readonly string[];
  having: Junction;
  orderBy: readonly string[];
}

const NO_CONDITION = new Junction('AND', []);

export const EMPTY_PARTS: Readonly<QueryParts> = {
  type: 'SELECT',
  distinct: false,
  select: [],
  from: [],
  join: [],
  set: [],
  where: NO_CONDITION,
  groupBy: [],
  having: NO_CONDITION,
  orderBy: [],
};

function clause(keyword: string, text: string | undefined): string {
  return text ? ` ${keyword} ${text}` : '';
}

/** Each join follows the root that it starts from. One that names an entity follows the last. */
function writeFrom({ from, join }: QueryParts): string {
  const texts = from.map(({ entity, alias, indexBy }) => `${entity} ${alias}${clause('INDEX BY', indexBy)}`);
  const roots = new Map(from.map(({ alias }, index) => [alias, index]));
  for (const { type, target, alias, condition, indexBy } of join) {
    const root = roots.get(target.split('.', 1)[0]!) ?? from.length - 1;
    roots.set(alias, root);
    texts[root] += ` ${type} JOIN ${target} ${alias}${clause('INDEX BY', indexBy)}${clause('WITH', condition)}`;
  }
  return texts.join(', ');
}

/** A clause that the kind of query does not allow is written all the same, so that the parser refuses it. */
export function writeDql(parts: QueryParts): string {
  if (parts.from.length === 0) {
    throw new QueryError('invalid_query', 'The query builder has no entity yet. Call from(), update() or delete().');
  }
  const selected = parts.select.length > 0 ? parts.select.join(', ') : parts.from[0]!.alias;
  const head = {
    SELECT: `SELECT ${parts.distinct ? 'DISTINCT ' : ''}${selected} FROM`,
    UPDATE: 'UPDATE',
    DELETE: 'DELETE FROM',
  }[parts.type];
  return (
    `${head} ${writeFrom(parts)}` +
    clause('SET', parts.set.join(', ')) +
    clause('WHERE', parts.where.toString()) +
    clause('GROUP BY', parts.groupBy.join(', ')) +
    clause('HAVING', parts.having.toString()) +
    clause('ORDER BY', parts.orderBy.join(', '))
  );
}
