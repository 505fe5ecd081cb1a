/** An argument of a call; `name` is set when it is written `name: value`. */
export interface Argument {
  name?: string | undefined;
  value: ExpressionNode;
}

/** Where a macro call finds its template. `fixed` is set when that is known without running: `true` is `_self`. */
export interface MacroImport {
  readonly isLocal: boolean;
  fixed: string | true | undefined;
}

/** A node that has a value. `capture` is the output of its body; `spread` stands only in lists and arguments. */
export type ExpressionNode = { line: number } & (
  | { type: 'constant'; value: string | number | boolean | null }
  | { type: 'name'; name: string }
  | { type: 'list'; items: ExpressionNode[] }
  | { type: 'hash'; entries: Array<{ key: ExpressionNode | null; value: ExpressionNode }> }
  | { type: 'spread'; value: ExpressionNode }
  | { type: 'unary'; operator: string; operand: ExpressionNode }
  | { type: 'binary'; operator: string; left: ExpressionNode; right: ExpressionNode }
  | { type: 'conditional'; test: ExpressionNode; whenTrue: ExpressionNode | null; whenFalse: ExpressionNode }
  | {
      type: 'attribute';
      object: ExpressionNode;
      key: ExpressionNode;
      access: 'any' | 'item' | 'method';
      arguments: Argument[];
      optional: boolean;
    }
  | { type: 'filter'; name: string; input: ExpressionNode; arguments: Argument[] }
  | { type: 'test'; name: string; input: ExpressionNode; arguments: Argument[] }
  | { type: 'function'; name: string; arguments: Argument[] }
  | { type: 'macroCall'; from: MacroImport; macro: ExpressionNode; arguments: Argument[] }
  | { type: 'arrow'; parameters: string[]; body: ExpressionNode }
  | { type: 'capture'; body: StatementNode[] }
);

interface Inclusion {
  variables: ExpressionNode | null;
  only: boolean;
  ignoreMissing: boolean;
}

/** A node that does something. A `marker` does nothing: a tag leaves it for a node visitor to find. */
export type StatementNode = { line: number } & (
  | { type: 'text'; text: string }
  | { type: 'print'; value: ExpressionNode }
  | { type: 'do'; value: ExpressionNode }
  | { type: 'set'; names: string[]; values: ExpressionNode[] }
  | { type: 'if'; branches: Array<{ test: ExpressionNode; body: StatementNode[] }>; otherwise: StatementNode[] }
  | {
      type: 'for';
      keyName: string;
      valueName: string;
      sequence: ExpressionNode;
      body: StatementNode[];
      otherwise: StatementNode[];
    }
  | { type: 'with'; variables: ExpressionNode | null; only: boolean; body: StatementNode[] }
  | { type: 'autoescape'; strategy: string | false; body: StatementNode[] }
  | { type: 'block'; name: string; body: StatementNode[] }
  | {
      type: 'macro';
      name: string;
      parameters: Array<{ name: string; fallback: ExpressionNode | null }>;
      body: StatementNode[];
    }
  | { type: 'import'; template: ExpressionNode; as: MacroImport }
  | { type: 'extends'; template: ExpressionNode }
  | { type: 'use'; template: ExpressionNode; aliases: Array<[string, string]> }
  | ({ type: 'include'; template: ExpressionNode } & Inclusion)
  | ({ type: 'embed'; embedded: TemplateNode } & Inclusion)
  | { type: 'deprecated'; message: ExpressionNode }
  | { type: 'marker'; name: string; value: ExpressionNode | null }
);

/** A parsed template, or the body of an `embed`. */
export interface TemplateNode {
  type: 'template';
  line: number;
  name: string;
  body: StatementNode[];
}

export type TwigNode = ExpressionNode | StatementNode | TemplateNode;
export type NodeOf<Type extends TwigNode['type']> = Extract<TwigNode, { type: Type }>;

export function constant(value: string | number | boolean | null, line: number): NodeOf<'constant'> {
  return { type: 'constant', value, line };
}

/** Visits a node and those below it in source order. Returning `false` skips what is below. Nodes may be changed in place. */
export function walk(root: TwigNode | readonly TwigNode[], visit: (node: TwigNode) => boolean | void): void {
  const descend = (value: unknown): void => {
    if (typeof value === 'object' && value !== null && (!('type' in value) || visit(value as TwigNode) !== false)) {
      Object.values(value).forEach(descend);
    }
  };
  descend(root);
}
