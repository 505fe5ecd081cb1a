import type { PropertyKind } from './ast.ts';

/** How an operand begins. `field` is `p.title`, `embedded` is `p.price.amount`, and `name` is a bare word. */
export type Form =
  | 'string'
  | 'number'
  | 'boolean'
  | 'null'
  | 'parameter'
  | 'field'
  | 'embedded'
  | 'name'
  | 'case'
  | 'coalesce'
  | 'function'
  | 'aggregate'
  | 'group'
  | 'subselect'
  | 'signed';

/** What may stand at one place of the grammar. */
export interface Place {
  /** For messages. */
  readonly expected: string;
  /** The forms that may stand alone. */
  readonly alone: ReadonlySet<Form>;
  /** The forms that an arithmetic operator may follow. */
  readonly leading: ReadonlySet<Form>;
  /** What a path that stands alone may lead to. */
  readonly paths: readonly PropertyKind[];
}

export type PlaceName = keyof typeof STRICT_PLACES;

export const FIELD: readonly PropertyKind[] = ['field'];
export const SINGLE_VALUE: readonly PropertyKind[] = ['field', 'toOne'];

function place(expected: string, alone: string, leading: string, paths = SINGLE_VALUE): Place {
  const forms = (list: string): Set<Form> => new Set(list.split(' ') as Form[]);
  return { expected, alone: forms(alone), leading: forms(leading), paths };
}

const CALLS = 'function aggregate';
const TEXT = `string parameter field embedded case coalesce ${CALLS}`;
const UNSIGNED = `${TEXT} number boolean name group`;
const OPERAND = `${UNSIGNED} signed`;
const NO_PARAMETER = OPERAND.replace('parameter ', '');
const ANY = `${OPERAND} subselect`;

/** Doctrine's grammar, which allows other operands at each place. */
export const STRICT_PLACES = {
  operand: place('a value', OPERAND, OPERAND),
  unsigned: place('a value', UNSIGNED, ''),
  compared: place('a value', ANY, OPERAND),
  listed: place('a value', ANY, NO_PARAMETER),
  assigned: place('a value', `${ANY} null`, NO_PARAMETER),
  text: place('a text', TEXT, '', FIELD),
  scalar: place('a value', OPERAND, `number signed parameter group field ${CALLS}`, FIELD),
  argument: place('a value', ANY, `number signed parameter group field ${CALLS}`, FIELD),

  selected: place(
    'an alias or a value to select',
    `string number signed group subselect field embedded case coalesce ${CALLS}`,
    `string number signed group field ${CALLS}`,
    FIELD,
  ),
  subselected: place('an alias or a value to select', ANY, 'number signed group aggregate', FIELD),
  grouping: place('a field or an alias', 'field embedded name', ''),
  ordering: place('a field or a selected name', `field embedded name case ${CALLS}`, `field group ${CALLS}`),
};

const open = ({ expected }: Place, alone = ANY, paths = SINGLE_VALUE): Place => place(expected, alone, ANY, paths);
const NO_CONSTANT = `field embedded name case coalesce group subselect signed ${CALLS}`;

/** The default grammar: any expression stands wherever it has a meaning. */
export const OPEN_PLACES: Record<PlaceName, Place> = {
  operand: open(STRICT_PLACES.operand),
  unsigned: open(STRICT_PLACES.unsigned),
  compared: open(STRICT_PLACES.compared),
  listed: open(STRICT_PLACES.listed),
  assigned: open(STRICT_PLACES.assigned, `${ANY} null`),
  text: open(STRICT_PLACES.text, ANY, FIELD),
  scalar: open(STRICT_PLACES.scalar, `${ANY} null`),
  argument: open(STRICT_PLACES.argument, `${ANY} null`, FIELD),

  selected: open(STRICT_PLACES.selected, `${ANY} null`, FIELD),
  subselected: open(STRICT_PLACES.subselected, ANY, FIELD),
  // SQL would take a lone number for the position of a column.
  grouping: open(STRICT_PLACES.grouping, NO_CONSTANT),
  ordering: open(STRICT_PLACES.ordering, NO_CONSTANT),
};
