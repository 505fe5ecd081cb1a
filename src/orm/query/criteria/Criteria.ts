import { checkDirection, type Direction } from '../Direction.ts';
import { checkCount } from '../parameters/Parameters.ts';
import { criteriaExpr, type CriteriaExpression } from './CriteriaExpression.ts';

export type Orderings = Readonly<Record<string, 'ASC' | 'DESC'>>;

/** A condition, an order and limits, which `matching()` applies in memory or in SQL with the same answer. */
export class Criteria {
  private condition: CriteriaExpression | undefined;
  private order: Orderings = {};
  private offset = 0;
  private limit: number | null = null;

  static create(): Criteria {
    return new Criteria();
  }

  static expr(): typeof criteriaExpr {
    return criteriaExpr;
  }

  get expression(): CriteriaExpression | undefined {
    return this.condition;
  }

  get orderings(): Orderings {
    return this.order;
  }

  get firstResult(): number {
    return this.offset;
  }

  get maxResults(): number | null {
    return this.limit;
  }

  /** Replaces the condition. */
  where(expression: CriteriaExpression): this {
    this.condition = expression;
    return this;
  }

  andWhere(expression: CriteriaExpression): this {
    return this.extend('and', expression);
  }

  orWhere(expression: CriteriaExpression): this {
    return this.extend('or', expression);
  }

  /** Replaces the order. Null comes before every value. */
  orderBy(orderings: Readonly<Record<string, Direction>>): this {
    const entries = Object.entries(orderings).map(([field, direction]) => [field, checkDirection(direction)] as const);
    this.order = Object.fromEntries(entries);
    return this;
  }

  setFirstResult(count: number | null): this {
    this.offset = checkCount(count ?? 0, 'The first result');
    return this;
  }

  setMaxResults(count: number | null): this {
    this.limit = count === null ? null : checkCount(count, 'The greatest number of results');
    return this;
  }

  private extend(kind: 'and' | 'or', expression: CriteriaExpression): this {
    const { condition } = this;
    if (condition === undefined) {
      return this.where(expression);
    }
    return this.where({
      kind,
      expressions: [...(condition.kind === kind ? condition.expressions : [condition]), expression],
    });
  }
}
