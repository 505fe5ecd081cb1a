import { QueryError } from '../../../dql/index.ts';
import type { ClassMetadata, EntityName } from '../../../mapping/index.ts';
import type { EntityManager } from '../../EntityManager.ts';
import { type CacheMode, changeCaching, DEFAULT_CACHING } from '../../second-level-cache/QueryCaching.ts';
import type { Criteria } from '../criteria/Criteria.ts';
import { CriteriaWriter } from '../criteria/CriteriaWriter.ts';
import { checkDirection, type Direction } from '../Direction.ts';
import { checkCount, Parameters, type ParameterValues } from '../parameters/Parameters.ts';
import { Query } from '../Query.ts';
import { type Expr, expr, type Operand, operand } from './Expr.ts';
import { Junction, type Predicate } from './Junction.ts';
import { EMPTY_PARTS, type JoinPart, type QueryParts, writeDql } from './QueryParts.ts';

/** After the alias of a join: its condition and its `INDEX BY`. As in Doctrine, `'WITH'` may come first. */
type JoinDetails =
  | [condition?: Predicate | null, indexBy?: string]
  | [conditionType: 'WITH', condition: Predicate, indexBy?: string];

/** Puts DQL together. Every string is DQL, so users' values belong in parameters. `T` is an element of the result. */
export class QueryBuilder<T = unknown> {
  private parts: QueryParts = { ...EMPTY_PARTS };
  private parameters = new Parameters();
  private caching = DEFAULT_CACHING;
  private offset = 0;
  private limit: number | null = null;

  constructor(readonly entityManager: EntityManager) {}

  get dql(): string {
    return writeDql(this.parts);
  }

  /** The aliases of FROM. */
  get rootAliases(): string[] {
    return this.parts.from.map(({ alias }) => alias);
  }

  /** The aliases of FROM and of the joins. */
  get allAliases(): string[] {
    return [...this.rootAliases, ...this.parts.join.map(({ alias }) => alias)];
  }

  expr(): Expr {
    return expr;
  }

  /** Replaces what is selected. State the type of the results when they are no longer the root entity. */
  select<R = T>(...values: Array<string | readonly string[]>): QueryBuilder<NoInfer<R>> {
    return this.with({ type: 'SELECT', select: values.flat() }) as unknown as QueryBuilder<R>;
  }

  addSelect<R = T>(...values: Array<string | readonly string[]>): QueryBuilder<NoInfer<R>> {
    return this.select<R>(this.parts.select, ...values);
  }

  distinct(isDistinct = true): this {
    return this.with({ distinct: isDistinct });
  }

  /** Adds a root. */
  from(entity: EntityName, alias: string, indexBy?: string): this {
    return this.with({ from: [...this.parts.from, { entity: this.nameOf(entity), alias, indexBy }] });
  }

  /** Makes the result a Map, with a field of a root as its keys. */
  indexBy(alias: string, path: string): this {
    if (!this.rootAliases.includes(alias)) {
      throw new QueryError('invalid_query', `indexBy() takes the alias of a root, and "${alias}" is none.`);
    }
    return this.with({
      from: this.parts.from.map((root) => (root.alias === alias ? { ...root, indexBy: path } : root)),
    });
  }

  /** Makes the query an UPDATE, of the entity or of the root that it has already. */
  update(...root: [] | [entity: EntityName, alias: string]): this {
    return this.change('UPDATE', root);
  }

  /** Makes the query a DELETE, of the entity or of the root that it has already. */
  delete(...root: [] | [entity: EntityName, alias: string]): this {
    return this.change('DELETE', root);
  }

  /** Adds an assignment to an UPDATE. */
  set(path: string, value: Operand | null): this {
    return this.with({ set: [...this.parts.set, `${path} = ${value === null ? 'NULL' : operand(value)}`] });
  }

  /** Joins an association, such as `p.author`, or an entity. Select the alias too, to load it with the same query. */
  join(target: EntityName, alias: string, ...details: JoinDetails): this {
    return this.addJoin('INNER', target, alias, details);
  }

  innerJoin(target: EntityName, alias: string, ...details: JoinDetails): this {
    return this.addJoin('INNER', target, alias, details);
  }

  leftJoin(target: EntityName, alias: string, ...details: JoinDetails): this {
    return this.addJoin('LEFT', target, alias, details);
  }

  /** Replaces the condition. */
  where(...conditions: Predicate[]): this {
    return this.with({ where: new Junction('AND', conditions) });
  }

  andWhere(...conditions: Predicate[]): this {
    return this.with({ where: this.parts.where.extend('AND', conditions) });
  }

  orWhere(...conditions: Predicate[]): this {
    return this.with({ where: this.parts.where.extend('OR', conditions) });
  }

  groupBy(...values: string[]): this {
    return this.with({ groupBy: values });
  }

  addGroupBy(...values: string[]): this {
    return this.groupBy(...this.parts.groupBy, ...values);
  }

  having(...conditions: Predicate[]): this {
    return this.with({ having: new Junction('AND', conditions) });
  }

  andHaving(...conditions: Predicate[]): this {
    return this.with({ having: this.parts.having.extend('AND', conditions) });
  }

  orHaving(...conditions: Predicate[]): this {
    return this.with({ having: this.parts.having.extend('OR', conditions) });
  }

  /** Replaces the order. */
  orderBy(value: string, direction?: Direction): this {
    return this.with({ orderBy: [] }).addOrderBy(value, direction);
  }

  addOrderBy(value: string, direction?: Direction): this {
    const term = direction === undefined ? value : `${value} ${checkDirection(direction)}`;
    return this.with({ orderBy: [...this.parts.orderBy, term] });
  }

  /** Adds the condition, the order and the limits of criteria. A field is of the first root, or starts with an alias. */
  addCriteria(criteria: Criteria): this {
    const writer = new CriteriaWriter(this.entityManager.context, this.aliasedEntities(), this.parameters);
    this.andWhere(writer.condition(criteria));
    writer.orderings(criteria.orderings).forEach((term) => this.addOrderBy(term));
    this.offset = criteria.firstResult || this.offset;
    this.limit = criteria.maxResults ?? this.limit;
    return this;
  }

  setParameter(name: string | number, value: unknown, type?: string): this {
    this.parameters.put(name, value, type);
    return this;
  }

  /** Sets several parameters, and keeps the others. */
  setParameters(values: ParameterValues): this {
    this.parameters.putAll(values);
    return this;
  }

  getParameter(name: string | number): unknown {
    return this.parameters.valueFor(name);
  }

  setFirstResult(count: number | null): this {
    this.offset = checkCount(count ?? 0, 'The first result');
    return this;
  }

  setMaxResults(count: number | null): this {
    this.limit = count === null ? null : checkCount(count, 'The greatest number of results');
    return this;
  }

  /** Keeps the rows in the second-level cache, until an entity that the query reads is written to. */
  setCacheable(isCacheable = true): this {
    this.caching = changeCaching(this.caching, { isCacheable });
    return this;
  }

  /** The region for the rows of a cacheable query. */
  setCacheRegion(region: string): this {
    this.caching = changeCaching(this.caching, { region });
    return this;
  }

  /** The seconds that the rows of a cacheable query are kept at most; 0 is the lifetime of its region. */
  setLifetime(lifetime: number): this {
    this.caching = changeCaching(this.caching, { lifetime });
    return this;
  }

  /** Whether a cacheable query reads the cache, writes it, or both. */
  setCacheMode(mode: CacheMode): this {
    this.caching = changeCaching(this.caching, { mode });
    return this;
  }

  /** Empties clauses, such as `orderBy` before counting. */
  resetDQLPart(...names: Array<Exclude<keyof QueryParts, 'type'>>): this {
    return this.with(Object.fromEntries(names.map((name) => [name, EMPTY_PARTS[name]])));
  }

  /** A builder that starts out the same, and changes on its own. */
  clone(): QueryBuilder<T> {
    const copy = new QueryBuilder<T>(this.entityManager).setFirstResult(this.offset).setMaxResults(this.limit);
    copy.caching = this.caching;
    copy.parameters = new Parameters(this.parameters);
    return copy.with(this.parts);
  }

  getQuery(): Query<T> {
    const query = new Query<T>(this.entityManager, this.dql).setFirstResult(this.offset).setMaxResults(this.limit);
    query.caching = this.caching;
    query.parameters = new Parameters(this.parameters);
    return query;
  }

  toString(): string {
    return this.dql;
  }

  private with(parts: Partial<QueryParts>): this {
    Object.assign(this.parts, parts);
    return this;
  }

  private nameOf(entity: EntityName): string {
    return typeof entity === 'string' ? entity : this.entityManager.context.metadata.get(entity).name;
  }

  private change(type: 'UPDATE' | 'DELETE', root: [] | [EntityName, string]): this {
    return root.length === 0 ? this.with({ type }) : this.with({ type, from: [] }).from(...root);
  }

  private addJoin(type: JoinPart['type'], target: EntityName, alias: string, details: JoinDetails): this {
    const hasType = details[0] === 'WITH' || details.length === 3;
    const [condition, indexBy] = (hasType ? details.slice(1) : details) as [Predicate?, string?];
    const join = { type, target: this.nameOf(target), alias, condition: String(condition ?? ''), indexBy };
    return this.with({ join: [...this.parts.join, join] });
  }

  private aliasedEntities(): Map<string, ClassMetadata> {
    const { metadata } = this.entityManager.context;
    const entities = new Map(this.parts.from.map(({ alias, entity }) => [alias, metadata.get(entity)]));
    for (const { target, alias } of this.parts.join) {
      const [parent = '', property = ''] = target.split('.');
      entities.set(alias, metadata.get(entities.get(parent)?.associations[property]?.target ?? target));
    }
    return entities;
  }
}
