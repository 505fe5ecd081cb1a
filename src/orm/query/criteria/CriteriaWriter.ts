import type { ClassMetadata } from '../../../mapping/index.ts';
import type { OrmContext } from '../../OrmContext.ts';
import type { Parameters } from '../parameters/Parameters.ts';
import type { Criteria, Orderings } from './Criteria.ts';
import type { Comparison, CriteriaExpression, TextOperator } from './CriteriaExpression.ts';
import { MappedProperty } from './MappedProperty.ts';

/** Writes criteria as DQL that treats null and text as memory does, whatever the database and its collation. */
export class CriteriaWriter {
  constructor(
    private readonly context: OrmContext,
    /** By alias. A field without an alias is of the first. */
    private readonly entities: ReadonlyMap<string, ClassMetadata>,
    private readonly parameters: Parameters,
  ) {}

  condition({ expression }: Criteria): string {
    return expression === undefined ? '' : this.write(expression);
  }

  orderings(orderings: Orderings): string[] {
    return Object.entries(orderings).flatMap(([field, direction]) => {
      const { path, property } = this.resolve(field, 'orderBy');
      const term = `${property.kind === 'text' ? `BYTEWISE(${path})` : path} ${direction}`;
      const sortsNullLast = property.isNullable && this.context.connection.platform.name === 'postgresql';
      return sortsNullLast ? [`CASE WHEN ${path} IS NULL THEN 0 ELSE 1 END ${direction}`, term] : [term];
    });
  }

  private resolve(field: string, use: Comparison['operator'] | 'orderBy'): { path: string; property: MappedProperty } {
    const [head = '', ...rest] = field.split('.');
    const isQualified = rest.length > 0 && this.entities.has(head);
    const alias = isQualified ? head : this.entities.keys().next().value!;
    const property = new MappedProperty(
      this.context,
      this.entities.get(alias)!,
      isQualified ? rest.join('.') : field,
      use,
    );
    return { path: `${alias}.${property.name}`, property };
  }

  private bind(value: unknown): string {
    let number = this.parameters.size;
    while (this.parameters.has(`criteria_${number}`)) {
      number++;
    }
    this.parameters.put(`criteria_${number}`, value);
    return `:criteria_${number}`;
  }

  private write(expression: CriteriaExpression): string {
    switch (expression.kind) {
      case 'comparison':
        return this.writeComparison(expression);
      case 'not':
        return `NOT (${this.write(expression.expression)})`;
      default: {
        const parts = expression.expressions.map((part) => this.write(part));
        const whenEmpty = expression.kind === 'and' ? '1 = 1' : '1 = 0';
        return parts.length === 0 ? whenEmpty : `(${parts.join(` ${expression.kind.toUpperCase()} `)})`;
      }
    }
  }

  private writeComparison(comparison: Comparison): string {
    const { path, property } = this.resolve(comparison.field, comparison.operator);
    const operands = (values: readonly unknown[]): unknown[] =>
      values.map((value) => property.operand(value)).filter((value) => property.field || property.idOf(value));
    let test: string;
    switch (comparison.operator) {
      case 'isNull':
        return `${path} IS NULL`;
      case 'memberOf':
        return `${this.bind(operands([comparison.value]))} MEMBER OF ${path}`;
      case 'in':
        test = `${path} IN (${this.bind(operands(comparison.values))})`;
        if (property.kind === 'text') {
          // The first test can use an index, and the second is exact.
          test += ` AND BYTEWISE(${path}) IN (${this.bind(comparison.values.map((value) => property.toDatabase(value)))})`;
        }
        break;
      case 'contains':
      case 'startsWith':
      case 'endsWith':
        test = this.writeSearch(path, comparison.operator, comparison.text);
        break;
      default:
        test =
          property.kind === 'text'
            ? `BYTEWISE(${path}) ${comparison.operator} ${this.bind(property.toDatabase(comparison.value))}`
            : `${path} ${comparison.operator} ${this.bind(property.operand(comparison.value))}`;
    }
    return `(${path} IS NOT NULL AND ${test})`;
  }

  private writeSearch(path: string, operator: TextOperator, text: string): string {
    if (text === '') {
      return '1 = 1';
    }
    if (operator !== 'endsWith') {
      return `LOCATE(${this.bind(text)}, BYTEWISE(${path})) ${operator === 'contains' ? '> 0' : '= 1'}`;
    }
    const length = this.bind(Array.from(text).length);
    return `BYTEWISE(SUBSTRING(${path}, LENGTH(${path}) - ${length} + 1)) = ${this.bind(text)}`;
  }
}
