import type { Condition, Parameter, Value } from '../syntax/ast.ts';
import { elementsOf } from './collections.ts';
import { counterpartOf, entityCounterpart, isWideDecimal, storedPath, tuple, writeEquated } from './operands.ts';
import type { Counterpart } from './Slots.ts';
import type { SqlWriter } from './SqlWriter.ts';
import { writeParameter } from './writeValue.ts';

type Of<Kind> = Extract<Condition, { kind: Kind }>;

function anyOf(conditions: readonly string[]): string {
  return `(${conditions.join(' OR ')})`;
}

function inParameter(writer: SqlWriter, left: string, parameter: Parameter, counterpart?: Counterpart): string {
  const guard = writer.slots.mark({ kind: 'emptyGuard', name: parameter.name });
  return `${left} IN (${writeParameter(writer, parameter, counterpart, true)})${guard}`;
}

/** A value that is compared for order with another. */
function writeOrdered(writer: SqlWriter, value: Value, other: Value): string {
  const counterpart = counterpartOf(writer, other);
  return writer.value(value, isWideDecimal(writer, counterpart) ? undefined : counterpart);
}

function writeComparison(writer: SqlWriter, { left, comparator, right }: Of<'comparison'>): string {
  const write = (value: Value, other: Value): string =>
    comparator === '=' || comparator === '<>'
      ? writeEquated(writer, value, counterpartOf(writer, other))
      : writeOrdered(writer, value, other);
  return `${write(left, right)} ${comparator} ${write(right, left)}`;
}

function writeInList(writer: SqlWriter, { value, items }: Of<'inList'>): string {
  const counterpart = counterpartOf(writer, value);
  const left = writeEquated(writer, value, undefined);
  const fixed = items
    .filter((item) => item.kind !== 'parameter')
    .map((item) => writeEquated(writer, item, counterpart));
  const lists = items.flatMap((item) =>
    item.kind === 'parameter' ? inParameter(writer, left, item, counterpart) : [],
  );
  return anyOf(fixed.length === 0 ? lists : [`${left} IN (${fixed.join(', ')})`, ...lists]);
}

function writeQuantified(writer: SqlWriter, { left, comparator, quantifier, select }: Of<'quantified'>): string {
  const value = writer.value(left);
  const subselect = writer.subselect(select);
  if (writer.dialect.name !== 'sqlite') {
    return `${value} ${comparator} ${quantifier} (${subselect})`;
  }
  // SQLite has no quantifiers. Ranking false, unknown and true as 0, 1 and 2 makes ALL a minimum and ANY a maximum.
  const [table, column] = [writer.newName('t'), writer.newName('c')];
  const rank = `COALESCE(2 * (${value} ${comparator} ${column}), 1)`;
  const [order, whenEmpty] = quantifier === 'ALL' ? ['ASC', 2] : ['DESC', 0];
  const best = `WITH ${table}(${column}) AS (${subselect}) SELECT ${rank} FROM ${table} ORDER BY 1 ${order} LIMIT 1`;
  return `NULLIF(COALESCE((${best}), ${whenEmpty}), 1) = 2`;
}

function writeMemberOf(writer: SqlWriter, { member, collection }: Of<'memberOf'>): string {
  const { sql, ids, elements } = elementsOf(writer, collection);
  const counterpart = entityCounterpart(elements.metadata);
  const match =
    member.kind === 'parameter'
      ? inParameter(writer, tuple(ids), member, counterpart)
      : `${tuple(ids)} = ${writeEquated(writer, member, counterpart)}`;
  return `EXISTS (SELECT 1 ${sql} AND ${match})`;
}

function writeInstanceOf(writer: SqlWriter, { alias, types }: Of<'instanceOf'>): string {
  const { symbols } = writer;
  const tables = writer.tablesOf(alias);
  const { metadata } = tables;
  if (metadata.discriminator === undefined) {
    return symbols.fail(`INSTANCE OF needs inheritance, and ${metadata.name} has none.`, alias.position);
  }
  const column = tables.column(metadata.root, metadata.discriminator.column.name);
  return anyOf(
    types.map((type) => {
      if ('kind' in type) {
        return inParameter(writer, column, type, { kind: 'discriminator', metadata });
      }
      const entity = symbols.entity(type);
      if (entity.root !== metadata.root) {
        symbols.fail(`${entity.name} is not in the hierarchy of ${metadata.root}.`, type.position);
      }
      return writer.isOfClass(tables, [entity]);
    }),
  );
}

export function writeCondition(writer: SqlWriter, condition: Condition): string {
  switch (condition.kind) {
    case 'junction':
      return `(${condition.conditions.map((part) => writer.condition(part)).join(` ${condition.operator} `)})`;
    case 'not':
      return `NOT (${writer.condition(condition.condition)})`;
    case 'comparison':
      return writeComparison(writer, condition);
    case 'quantified':
      return writeQuantified(writer, condition);
    case 'between': {
      const { value, low, high } = condition;
      const subject = writeOrdered(writer, value, low);
      return `${subject} BETWEEN ${writeOrdered(writer, low, value)} AND ${writeOrdered(writer, high, value)}`;
    }
    case 'like': {
      const { value, pattern, escape } = condition;
      const text = writer.dialect.name === 'postgresql' ? `CAST(${writer.value(value)} AS text)` : writer.value(value);
      const sql = `${text} LIKE ${writer.value(pattern, { kind: 'column', shape: { type: 'string', options: {} } })}`;
      return escape === undefined ? sql : `${sql} ESCAPE ${writer.dialect.string(escape)}`;
    }
    case 'inList':
      return writeInList(writer, condition);
    case 'inSelect':
      return `${writeEquated(writer, condition.value, undefined)} IN (${writer.subselect(condition.select)})`;
    case 'isNull': {
      const { value } = condition;
      const sql =
        value.kind === 'path' ? storedPath(writer, value).columns[0] : writer.value(value, { kind: 'untyped' });
      return `${sql} IS NULL`;
    }
    case 'isEmpty':
      return `NOT EXISTS (SELECT 1 ${elementsOf(writer, condition.collection).sql})`;
    case 'memberOf':
      return writeMemberOf(writer, condition);
    case 'instanceOf':
      return writeInstanceOf(writer, condition);
    case 'exists':
      return `EXISTS (${writer.subselect(condition.select)})`;
  }
}
