import type * as Ast from 'oxc-parser';

export type LiteralValue = string | number;

/** The value of a string or number literal, as an expression or as a type. */
export function literalOf(node: Ast.Node | null | undefined): LiteralValue | undefined {
  switch (node?.type) {
    case 'Literal':
      return typeof node.value === 'string' || typeof node.value === 'number' ? node.value : undefined;
    case 'TemplateLiteral':
      return node.expressions.length === 0 ? (node.quasis[0]?.value.cooked ?? undefined) : undefined;
    case 'UnaryExpression': {
      const value = literalOf(node.argument);
      return node.operator === '-' && typeof value === 'number' ? -value : undefined;
    }
    case 'TSLiteralType':
      return literalOf(node.literal);
    default:
      return undefined;
  }
}

function allKnown(values: ReadonlyArray<LiteralValue | undefined>): LiteralValue[] | undefined {
  return values.includes(undefined) ? undefined : (values as LiteralValue[]);
}

/** An enum's values, unless one of them is computed. */
export function enumValuesOf(node: Ast.TSEnumDeclaration): LiteralValue[] | undefined {
  let previous: LiteralValue | undefined = -1;
  return allKnown(
    node.body.members.map(({ initializer }) => {
      const next = typeof previous === 'number' ? previous + 1 : undefined;
      previous = initializer === null ? next : literalOf(initializer);
      return previous;
    }),
  );
}

/** The values of a constant list or map of literals, as source or a `.d.ts` writes it. */
export function constantValuesOf(node: Ast.Node | null | undefined): LiteralValue[] | undefined {
  switch (node?.type) {
    case 'VariableDeclarator':
      return constantValuesOf(node.init ?? node.id.typeAnnotation);
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
      return constantValuesOf(node.expression);
    case 'TSTypeAnnotation':
    case 'TSTypeOperator':
      return constantValuesOf(node.typeAnnotation);
    case 'ArrayExpression':
      return allKnown(node.elements.map(literalOf));
    case 'TSTupleType':
      return allKnown(node.elementTypes.map(literalOf));
    case 'ObjectExpression':
      return allKnown(node.properties.map((entry) => (entry.type === 'Property' ? literalOf(entry.value) : undefined)));
    case 'TSTypeLiteral':
      return allKnown(
        node.members.map((entry) =>
          entry.type === 'TSPropertySignature' ? literalOf(entry.typeAnnotation?.typeAnnotation) : undefined,
        ),
      );
    default:
      return undefined;
  }
}
