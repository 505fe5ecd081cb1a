export { AbstractLexer } from './AbstractLexer.ts';
export { Token } from './Token.ts';
