import * as members from './semantics/members.ts';
import * as operators from './semantics/operators.ts';
import * as values from './semantics/values.ts';

export { Expression } from './Expression.ts';
export { ExpressionError } from './ExpressionError.ts';
export { ExpressionLanguage } from './ExpressionLanguage.ts';

/** @internal What values and operators mean, shared with Twig. */
export const semantics = { ...members, ...operators, ...values };

/** @internal */
export type { ExpressionCall } from './Expression.ts';
/** @internal */
export { type OperatorTable, PrecedenceParser } from './syntax/PrecedenceParser.ts';
/** @internal */
export { type SyntaxToken, type SyntaxTokenType, TokenStream } from './syntax/TokenStream.ts';
