/** The tree of an expression. `place` is an offset in its source. */
export type ExpressionNode = { readonly place: number } & (
  | { readonly type: 'literal'; readonly value: string | number | boolean | null }
  | { readonly type: 'variable'; readonly name: string }
  | { readonly type: 'list'; readonly items: readonly ExpressionNode[] }
  | { readonly type: 'map'; readonly entries: ReadonlyArray<readonly [ExpressionNode, ExpressionNode]> }
  | { readonly type: 'unary'; readonly operator: string; readonly operand: ExpressionNode }
  | {
      readonly type: 'binary';
      readonly operator: string;
      readonly left: ExpressionNode;
      readonly right: ExpressionNode;
    }
  | {
      readonly type: 'conditional';
      readonly test: ExpressionNode;
      readonly whenTrue: ExpressionNode | null;
      readonly whenFalse: ExpressionNode | null;
    }
  | { readonly type: 'function'; readonly name: string; readonly arguments: readonly ExpressionNode[] }
  | { readonly type: 'item'; readonly object: ExpressionNode; readonly key: ExpressionNode; readonly optional: boolean }
  | { readonly type: 'property'; readonly object: ExpressionNode; readonly name: string; readonly optional: boolean }
  | {
      readonly type: 'method';
      readonly object: ExpressionNode;
      readonly name: string;
      readonly arguments: readonly ExpressionNode[];
      readonly optional: boolean;
    }
);
