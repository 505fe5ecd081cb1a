import type { Call, Case, Condition, Expression, Literal, Parameter, Path, Value, Variable } from '../syntax/ast.ts';
import { elementsOf } from './collections.ts';
import { DATE_UNITS } from './dialects.ts';
import { counterpartOf, isWideDecimal, storedIdentity, storedPath } from './operands.ts';
import type { Counterpart } from './Slots.ts';
import type { SqlWriter } from './SqlWriter.ts';

type Aggregate = Extract<Value, { kind: 'aggregate' }>;

const CONDITIONS: ReadonlySet<string> = new Set<Condition['kind']>([
  'junction',
  'not',
  'comparison',
  'quantified',
  'between',
  'like',
  'inList',
  'inSelect',
  'isNull',
  'isEmpty',
  'memberOf',
  'instanceOf',
  'exists',
]);

function isCondition(expression: Expression): expression is Condition {
  return CONDITIONS.has(expression.kind);
}

export function writeParameter(
  writer: SqlWriter,
  { name, position }: Parameter,
  counterpart: Counterpart | undefined,
  list = false,
): string {
  return writer.slots.mark({ kind: 'parameter', name, position, counterpart, list });
}

function writeLiteral({ dialect }: SqlWriter, { type, value }: Literal): string {
  if (type === 'boolean') {
    return value === 'TRUE' ? dialect.true : dialect.false;
  }
  return type === 'string' ? dialect.string(value) : value;
}

function writePath(writer: SqlWriter, path: Path): string {
  const { columns, counterpart } = storedPath(writer, path);
  if (columns.length > 1) {
    const message = 'This is stored in several columns, so it can only be counted or tested for equality.';
    writer.symbols.fail(`${message} Use a field, or IDENTITY().`, path.position, path.alias);
  }
  return isWideDecimal(writer, counterpart) ? `CAST(${columns[0]} AS NUMERIC)` : columns[0]!;
}

function writeVariable(writer: SqlWriter, { name }: Variable): string {
  const item = writer.symbols.variable(name);
  const variable = writer.variables.get(item);
  if (variable === undefined) {
    return writer.symbols.fail(`"${name.text}" names an object. Use one of the fields behind it.`, name.position);
  }
  return writer.namedColumns.includes(item) ? variable.column : `(${variable.sql})`;
}

function writeAggregate(writer: SqlWriter, { name, distinct, argument }: Aggregate): string {
  const columns = name === 'COUNT' && argument.kind === 'path' ? storedPath(writer, argument).columns : [];
  if (columns.length < 2) {
    const sql = writer.withNamedColumns([], () => writer.value(argument));
    return `${name}(${distinct ? 'DISTINCT ' : ''}${sql})`;
  }
  if (!distinct) {
    return `COUNT(${columns[0]})`;
  }
  if (writer.dialect.name === 'mysql') {
    return `COUNT(DISTINCT ${columns.join(', ')})`;
  }
  const key = `${writer.dialect.name === 'sqlite' ? 'JSON_ARRAY' : 'ROW'}(${columns.join(', ')})`;
  return `COUNT(DISTINCT CASE WHEN ${columns[0]} IS NOT NULL THEN ${key} END)`;
}

function writeDateShift(writer: SqlWriter, { name, arguments: [date, amount, written], position }: Call): string {
  const literal = written?.kind === 'literal' ? written : undefined;
  const unit = DATE_UNITS.find((known) => known === literal?.value.toLowerCase());
  if (unit === undefined) {
    const units = DATE_UNITS.map((known) => `'${known}'`).join(', ');
    return writer.symbols.fail(`The unit of ${name}() is one of ${units}.`, literal?.position ?? position);
  }
  return writer.dialect.shiftDate(writer.value(date!), name === 'DATE_ADD' ? '+' : '-', writer.value(amount!), unit);
}

function writeCall(writer: SqlWriter, call: Call): string {
  const { name } = call;
  if (name === 'DATE_ADD' || name === 'DATE_SUB') {
    return writeDateShift(writer, call);
  }
  const values = call.arguments.map((argument) => writer.value(argument));
  return writer.dialect.functions[name]?.(...values) ?? `${name}(${values.join(', ')})`;
}

function writeExpression(writer: SqlWriter, expression: Expression, counterpart?: Counterpart): string {
  return isCondition(expression) ? writer.condition(expression) : writer.value(expression, counterpart);
}

function writeCase(writer: SqlWriter, { operand, branches, otherwise }: Case, counterpart?: Counterpart): string {
  const compared = operand && counterpartOf(writer, operand);
  const start = operand === undefined ? 'CASE' : `CASE ${writer.value(operand)}`;
  const cases = branches.map(
    ({ when, result }) => ` WHEN ${writeExpression(writer, when, compared)} THEN ${writer.value(result, counterpart)}`,
  );
  return `${start}${cases.join('')} ELSE ${writer.value(otherwise, counterpart)} END`;
}

/** Whether a value is a bigint or a decimal, or is calculated from one. */
function isExact(writer: SqlWriter, value: Value): boolean {
  switch (value.kind) {
    case 'arithmetic':
      return isExact(writer, value.first) || value.rest.some(({ operand }) => isExact(writer, operand));
    case 'group':
      return isExact(writer, value.inner);
    case 'signed':
      return isExact(writer, value.operand);
    case 'aggregate':
      return value.name !== 'COUNT' && isExact(writer, value.argument);
    default: {
      const counterpart = counterpartOf(writer, value);
      return counterpart?.kind === 'column' && ['bigint', 'decimal'].includes(counterpart.shape.type);
    }
  }
}

function writeArithmetic(
  writer: SqlWriter,
  value: Extract<Value, { kind: 'arithmetic' }>,
  outer?: Counterpart,
): string {
  const needsDigits = outer?.kind === 'exact' || (writer.dialect.name === 'mysql' && isExact(writer, value));
  const counterpart = needsDigits ? ({ kind: 'exact' } as const) : undefined;
  return value.rest.reduce(
    (sql, { operator, operand }) => `${sql} ${operator} ${writer.value(operand, counterpart)}`,
    writer.value(value.first, counterpart),
  );
}

/** The SQL of a value that fills one column. */
export function writeValue(writer: SqlWriter, value: Value, counterpart?: Counterpart): string {
  const { dialect } = writer;
  switch (value.kind) {
    case 'literal':
      return writeLiteral(writer, value);
    case 'parameter':
      return writeParameter(writer, value, counterpart);
    case 'path':
      return writePath(writer, value);
    case 'variable':
      return writeVariable(writer, value);
    case 'arithmetic':
      return writeArithmetic(writer, value, counterpart);
    case 'signed':
      // The space keeps two minus signs from starting a comment.
      return `${value.sign} ${writer.value(value.operand, counterpart?.kind === 'exact' ? counterpart : undefined)}`;
    case 'group':
      return `(${writer.value(value.inner, counterpart)})`;
    case 'aggregate':
      return writeAggregate(writer, value);
    case 'call':
      return writeCall(writer, value);
    case 'case':
      return writeCase(writer, value, counterpart);
    case 'trim': {
      const character = value.character === undefined ? undefined : dialect.string(value.character);
      return dialect.trim(value.side, character, writer.value(value.text));
    }
    case 'identity':
      return storedIdentity(writer, value.path, value.field).columns[0]!;
    case 'size':
      return `(SELECT COUNT(*) ${elementsOf(writer, value.path).sql})`;
    case 'custom':
      return value.node.getSql({
        platform: dialect.name,
        quote: dialect.string,
        sql(argument) {
          const sql = writeExpression(writer, argument);
          return argument.kind === 'arithmetic' || isCondition(argument) ? `(${sql})` : sql;
        },
      });
    case 'subselect':
      return `(${writer.subselect(value.select)})`;
  }
}
