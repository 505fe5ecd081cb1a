import { COLUMN_TYPES } from 'partita/mapping';
import { didYouMean } from 'partita/support';
import { quote } from '../Code/literals.ts';
import { isPropertyName } from '../Code/names.ts';
import { MakerError } from '../MakerError.ts';
import { type FieldShape, type RelationKind, typeOf } from './members.ts';

export interface NewField extends FieldShape {
  readonly name: string;
  readonly length?: number;
  readonly precision?: number;
  readonly scale?: number;
  readonly unique?: boolean;
}

export interface NewRelation {
  readonly name: string;
  readonly kind: RelationKind;
  readonly target: string;
  readonly nullable?: boolean;
  /** The property on the other side. */
  readonly inverse?: string | undefined;
  readonly onDelete?: 'CASCADE' | 'SET NULL' | undefined;
}

type Refuse = (problem: string) => never;

export const RELATION_KINDS: readonly RelationKind[] = ['ManyToOne', 'OneToOne', 'OneToMany', 'ManyToMany'];
export const FIELD_TYPES = [...COLUMN_TYPES.filter((type) => !type.endsWith('_immutable')), 'enum'];

const ON_DELETE: Readonly<Record<string, NewRelation['onDelete']>> = { cascade: 'CASCADE', 'set-null': 'SET NULL' };

export function checkPropertyName(name: string): string {
  if (!isPropertyName(name)) {
    const rule = 'Use letters and digits, as in publishedAt, and no name that every object has.';
    throw new MakerError('invalid_field', `${quote(name)} cannot be the name of a property. ${rule}`);
  }
  return name;
}

/** Reads `nullable` and `inverse=posts`. A key in `known` that takes a value ends in `=`. */
function readModifiers(parts: readonly string[], known: readonly string[], refuse: Refuse): Map<string, string> {
  return new Map(
    parts.map((part) => {
      const [, key = '', value = ''] = /^([^=]*=?)(.*)$/s.exec(part)!;
      if (!known.includes(key)) {
        refuse(`${quote(part)} does not apply here.${didYouMean(key, known) || ` It takes ${known.join(', ')}.`}`);
      }
      return [key, value];
    }),
  );
}

function readRelation(name: string, kind: RelationKind, parts: string[], refuse: Refuse): NewRelation {
  const target = parts.splice(0, /^App$|Bundle$/.test(parts[0] ?? '') ? 2 : 1).join(':');
  if (target === '') {
    refuse(`a relation needs a target, as in ${name}:${kind}:User.`);
  }
  const modifiers = readModifiers(
    parts,
    kind.endsWith('One') ? ['nullable', 'inverse=', 'on-delete='] : ['inverse='],
    refuse,
  );
  const [inverse, rule] = [modifiers.get('inverse='), modifiers.get('on-delete=')];
  if (rule !== undefined && !Object.hasOwn(ON_DELETE, rule)) {
    refuse('on-delete is cascade or set-null.');
  }
  const nullable = modifiers.has('nullable') || rule === 'set-null';
  const onDelete = rule === undefined ? undefined : ON_DELETE[rule];
  return {
    name,
    kind,
    target,
    nullable,
    onDelete,
    inverse: inverse === undefined ? undefined : checkPropertyName(inverse),
  };
}

function readSize(type: string, parts: string[], refuse: Refuse): Partial<NewField> {
  if (type === 'enum') {
    const values = parts.shift()?.split(',') ?? [''];
    return values.includes('')
      ? refuse('an enum needs its values, as in enum:draft,published.')
      : { enumValues: [...new Set(values)] };
  }
  const [first, second, ...more] = /^\d{1,9}(, ?\d{1,9})*$/.test(parts[0] ?? '')
    ? parts.shift()!.split(',').map(Number)
    : [];
  if (type === 'decimal') {
    const [precision, scale] = first === undefined ? [10, 2] : [first, second ?? 0];
    const isSound = precision > 0 && scale <= precision && more.length === 0;
    return isSound
      ? { precision, scale }
      : refuse('a decimal takes all its digits and those after the point, as in decimal:10,2.');
  }
  if (first !== undefined && (first === 0 || second !== undefined || !/string$|^binary$/.test(type))) {
    refuse('only a string or a binary has a length, which is one number above 0.');
  }
  return first === undefined ? {} : { length: first };
}

function readDefault(text: string, { type, enumValues, length = 255 }: NewField, refuse: Refuse): unknown {
  const fits: Record<string, boolean> = {
    string: enumValues?.includes(text) ?? [...text].length <= length,
    text: true,
    boolean: /^(true|false)$/.test(text),
    integer: /^-?\d{1,9}$/.test(text),
    smallint: /^-?\d{1,5}$/.test(text) && Math.abs(Number(text)) < 2 ** 15,
    bigint: /^-?\d{1,18}$/.test(text),
    decimal: /^-?\d+(\.\d+)?$/.test(text),
    float: /^-?\d+(\.\d+)?$/.test(text),
  };
  const fit = fits[type.replace('ascii_', '')];
  if (fit !== true) {
    refuse(fit === false ? `the default ${quote(text)} does not fit it.` : `give a ${type} its default in the class.`);
  }
  return typeOf(type) === 'string' ? text : type === 'boolean' ? text === 'true' : Number(text);
}

/** Reads `title`, `price:decimal:10,2:nullable` or `author:ManyToOne:User:inverse=posts`. */
export function parseField(text: string): NewField | NewRelation {
  // A default comes last, and may have colons.
  const [, head = '', tail] = /^(.*?)(?::(default=.*))?$/s.exec(text)!;
  const [written = '', given = 'string', ...parts] = [
    ...head.replace(/\((.*)\)/, ':$1').split(':'),
    ...(tail ? [tail] : []),
  ];
  const name = checkPropertyName(written.normalize('NFC'));
  const refuse: Refuse = (problem) => {
    throw new MakerError('invalid_field', `The field ${quote(text)}: ${problem}`);
  };
  const kind = RELATION_KINDS.find((one) => one.toLowerCase() === given.toLowerCase().replace(/[-_]/g, ''));
  if (kind !== undefined) {
    return readRelation(name, kind, parts, refuse);
  }
  if (![...FIELD_TYPES, ...COLUMN_TYPES].includes(given)) {
    const known = [...FIELD_TYPES, ...RELATION_KINDS];
    refuse(`there is no type ${quote(given)}.${didYouMean(given, known) || ` The types are ${known.join(', ')}.`}`);
  }
  const size = readSize(given, parts, refuse);
  const modifiers = readModifiers(parts, ['nullable', 'unique', 'default='], refuse);
  const type = given === 'enum' ? 'string' : given;
  const field = { name, type, ...size, nullable: modifiers.has('nullable'), unique: modifiers.has('unique') };
  const fallback = modifiers.get('default=');
  return fallback === undefined ? field : { ...field, default: readDefault(fallback, field, refuse) };
}
