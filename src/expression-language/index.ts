import * as members from './semantics/members.ts';
import * as operators from './semantics/operators.ts';
import * as values from './semantics/values.ts';

export { Expression, type ExpressionCall } from './Expression.ts';
export { ExpressionError, type ExpressionErrorCode } from './ExpressionError.ts';
export { ExpressionLanguage, type ExpressionLanguageOptions } from './ExpressionLanguage.ts';
export { type OperatorTable, PrecedenceParser } from './syntax/PrecedenceParser.ts';
export { type SyntaxToken, type SyntaxTokenType, TokenStream } from './syntax/TokenStream.ts';

/** @internal What values and operators mean, shared with Twig. */
export const semantics = { ...members, ...operators, ...values };
