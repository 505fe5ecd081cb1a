import type { FunctionNode } from '../FunctionNode.ts';

/** A name as it is written, with its offset in the query. */
export interface Name {
  readonly text: string;
  readonly position: number;
}

export type PropertyKind = 'field' | 'toOne' | 'toMany';

export interface Literal {
  readonly kind: 'literal';
  readonly type: 'string' | 'number' | 'boolean' | 'null';
  /** A number as it is written, a string without its quotes, or a keyword in capitals. */
  readonly value: string;
  readonly position: number;
}

export interface Parameter {
  readonly kind: 'parameter';
  /** Without its `:` or `?`. */
  readonly name: string;
  readonly position: number;
}

/** `p.title`, `p.price.amount`, or a bare `p`, which stands for its id. */
export interface Path {
  readonly kind: 'path';
  readonly alias: Name;
  readonly property: string | undefined;
  /** The offset of its last segment. */
  readonly position: number;
  /** What the grammar allows here. The parser narrows it when it sees what follows. */
  accepts: readonly PropertyKind[];
}

/** The name that `AS` gave to a selected value. */
export interface Variable {
  readonly kind: 'variable';
  readonly name: Name;
}

export type Operator = '+' | '-' | '*' | '/';

/** Operands of one precedence level, from left to right. */
export interface Arithmetic {
  readonly kind: 'arithmetic';
  readonly first: Value;
  readonly rest: ReadonlyArray<{ readonly operator: Operator; readonly operand: Value }>;
}

export type AggregateName = 'COUNT' | 'SUM' | 'AVG' | 'MIN' | 'MAX';
export type TrimSide = 'LEADING' | 'TRAILING' | 'BOTH';

export interface Call {
  readonly kind: 'call';
  /** In capitals. */
  readonly name: string;
  readonly arguments: readonly Value[];
  readonly position: number;
}

export interface Case {
  readonly kind: 'case';
  readonly operand: Value | undefined;
  /** `when` is a value when there is an operand, otherwise a condition. */
  readonly branches: ReadonlyArray<{ readonly when: Expression; readonly result: Value }>;
  readonly otherwise: Value;
}

export type Value =
  | Literal
  | Parameter
  | Path
  | Variable
  | Arithmetic
  | Call
  | Case
  | { readonly kind: 'signed'; readonly sign: '+' | '-'; readonly operand: Value }
  | { readonly kind: 'group'; readonly inner: Value }
  | { readonly kind: 'aggregate'; readonly name: AggregateName; readonly distinct: boolean; readonly argument: Value }
  | { readonly kind: 'trim'; readonly side: TrimSide; readonly character: string | undefined; readonly text: Value }
  | { readonly kind: 'identity'; readonly path: Path; readonly field: Name | undefined }
  | { readonly kind: 'size'; readonly path: Path }
  | { readonly kind: 'custom'; readonly node: FunctionNode }
  | { readonly kind: 'subselect'; readonly select: Select };

export type Comparator = '=' | '<>' | '<' | '<=' | '>' | '>=';

export type Condition =
  | { readonly kind: 'junction'; readonly operator: 'AND' | 'OR'; readonly conditions: readonly Condition[] }
  | { readonly kind: 'not'; readonly condition: Condition }
  | {
      readonly kind: 'comparison';
      readonly left: Value;
      readonly comparator: Comparator;
      readonly right: Value;
    }
  | {
      readonly kind: 'quantified';
      readonly left: Value;
      readonly comparator: Comparator;
      readonly quantifier: 'ALL' | 'ANY';
      readonly select: Select;
    }
  | { readonly kind: 'between'; readonly value: Value; readonly low: Value; readonly high: Value }
  | { readonly kind: 'like'; readonly value: Value; readonly pattern: Value; readonly escape: string | undefined }
  | { readonly kind: 'inList'; readonly value: Value; readonly items: readonly Value[] }
  | { readonly kind: 'inSelect'; readonly value: Value; readonly select: Select }
  | { readonly kind: 'isNull'; readonly value: Value }
  | { readonly kind: 'isEmpty'; readonly collection: Path }
  | { readonly kind: 'memberOf'; readonly member: Path | Parameter; readonly collection: Path }
  | { readonly kind: 'instanceOf'; readonly alias: Name; readonly types: ReadonlyArray<Name | Parameter> }
  | { readonly kind: 'exists'; readonly select: Select };

/** @internal */
export type Expression = Value | Condition;

export interface EntitySelection {
  readonly kind: 'entity';
  readonly alias: Name;
  /** The properties that `PARTIAL` lists, and the offset of the closing brace. */
  readonly partial?: { readonly properties: readonly string[]; readonly position: number };
}

export interface NewObject {
  readonly kind: 'new';
  readonly className: Name;
  readonly arguments: readonly Value[];
}

export interface SelectItem {
  readonly selected: Value | EntitySelection | NewObject;
  readonly name: Name | undefined;
  readonly hidden: boolean;
}

/** `BlogBundle:Post p` */
export interface Range {
  readonly kind: 'range';
  readonly entity: Name;
  readonly alias: Name;
}

/** `p.author a` */
export interface AssociationRange {
  readonly kind: 'association';
  readonly parent: Name;
  readonly property: Name;
  readonly alias: Name;
}

export interface Join {
  readonly left: boolean;
  readonly range: Range | AssociationRange;
  readonly indexBy: Path | undefined;
  readonly condition: Condition | undefined;
}

export interface From {
  readonly range: Range;
  readonly indexBy: Path | undefined;
  readonly joins: readonly Join[];
}

export interface Ordering {
  readonly value: Value;
  readonly descending: boolean;
}

/** A query, or a subselect, which has one item. */
export interface Select {
  readonly kind: 'select';
  readonly distinct: boolean;
  readonly items: readonly SelectItem[];
  readonly from: readonly From[];
  readonly where: Condition | undefined;
  readonly groupBy: readonly Value[];
  readonly having: Condition | undefined;
  readonly orderBy: readonly Ordering[];
}

export interface Update {
  readonly kind: 'update';
  readonly range: Range;
  readonly assignments: ReadonlyArray<{ readonly path: Path; readonly value: Value }>;
  readonly where: Condition | undefined;
}

export interface Delete {
  readonly kind: 'delete';
  readonly range: Range;
  readonly where: Condition | undefined;
}

export type Statement = Select | Update | Delete;
