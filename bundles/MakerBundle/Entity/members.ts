import { layOut, LINE_WIDTH, literal } from '../Code/literals.ts';
import type { Module } from '../Code/Module.ts';

/** A decorator of `partita/mapping`, with its one argument if it has any. */
export type Decorator = readonly [name: string, argument?: unknown];

export type RelationKind = 'ManyToOne' | 'OneToOne' | 'OneToMany' | 'ManyToMany';

export interface FieldShape {
  readonly type: string;
  readonly nullable?: boolean | undefined;
  readonly default?: unknown;
  readonly enumValues?: ReadonlyArray<string | number> | undefined;
}

const TYPES: ReadonlyArray<readonly [RegExp, string]> = [
  [/^(string|ascii_string|text|guid|decimal|bigint|dateinterval|time(_immutable)?)$/, 'string'],
  [/^(smallint|integer|float)$/, 'number'],
  [/^boolean$/, 'boolean'],
  [/^date(time(tz)?)?(_immutable)?$/, 'Date'],
  [/^simple_array$/, 'string[]'],
  [/^(binary|blob)$/, 'Buffer'],
];

/** The column types that `@Column()` reads from the declared type. */
const INFERRED = ['string', 'integer', 'boolean', 'datetime', 'blob'];

/** The type of a column's values. It is `unknown` for JSON and for custom types. */
export function typeOf(columnType: string): string {
  return TYPES.find(([pattern]) => pattern.test(columnType))?.[1] ?? 'unknown';
}

/** The options of `@Column()` that the declaration cannot stand for. */
export function typeOptions({ type, nullable }: FieldShape): { type?: string; nullable?: true } {
  return {
    ...(!INFERRED.includes(type) && { type }),
    ...(typeOf(type) === 'unknown' && nullable && { nullable }),
  };
}

function initialValue(field: FieldShape): unknown {
  const { type, default: value, nullable } = field;
  if (value === undefined) {
    return nullable ? null : type === 'boolean' ? false : type === 'simple_array' ? [] : undefined;
  }
  const text = String(value);
  switch (typeOf(type)) {
    case 'boolean':
      return text === 'true' || text === '1';
    case 'number':
      return text !== '' && Number.isFinite(Number(text)) ? Number(text) : undefined;
    case 'string':
      return type.startsWith('time') || type === 'dateinterval' ? undefined : text;
    default:
      return undefined;
  }
}

/** `title!: string;`, or with the value that a new entity starts with. */
export function declareField(name: string, field: FieldShape): string {
  const plain = field.enumValues?.map(literal).join(' | ') ?? typeOf(field.type);
  const type = field.nullable && plain !== 'unknown' ? `${plain} | null` : plain;
  const value = initialValue(field);
  if (value === undefined || (value !== null && field.enumValues?.includes(value as string) === false)) {
    return `${name}!: ${type};`;
  }
  return `${name}${typeof value === type ? '' : `: ${type}`} = ${literal(value)};`;
}

export function declareRelation(module: Module, name: string, kind: string, target: string, nullable = false): string {
  if (kind.endsWith('Many')) {
    return `${name}!: ${module.useType('Collection', 'partita/orm')}<${target}>;`;
  }
  const type = `${module.useType('Ref', 'partita/orm')}<${target}>`;
  return nullable ? `${name}: ${type} | null = null;` : `${name}!: ${type};`;
}

export function printDecorators(module: Module, decorators: readonly Decorator[], depth: number): string[] {
  return decorators.flatMap(([name, argument]) =>
    layOut(`@${module.use(name, 'partita/mapping')}(`, argument, ')', depth),
  );
}

/** A property after its decorators, on one line where that fits. */
export function decorate(module: Module, decorators: readonly Decorator[], declaration: string): string[] {
  const lines = [...printDecorators(module, decorators, 1), declaration];
  const line = lines.join(' ');
  return lines.length === decorators.length + 1 && line.length + 2 <= LINE_WIDTH ? [line] : lines;
}
