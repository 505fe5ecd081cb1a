import { AbstractLexer } from '../../lexer/index.ts';
import { errorIn } from '../ExpressionError.ts';
import { unescapeString } from '../semantics/values.ts';
import { type SyntaxToken, type SyntaxTokenType, TokenStream } from './TokenStream.ts';

const NUMBER = /(?:\d+(?:_\d+)*(?:\.\d+(?:_\d+)*)?|(?<![\w.)\]])\.\d+)(?:[eE][+-]?\d+)?/;
const STRING = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/;
const NAME = /[\p{L}_][\p{L}\p{M}\p{N}_]*/u;
const SYMBOL = /[=!]==?|[<>]=|<<|>>|\*\*|\.\.|&&|\|\||\?\?|\?\.(?!\d)|\/(?!\*)|[-+*%~<>!|^&?:.,()[\]{}]/;
const WHOLE_SYMBOL = new RegExp(`^(?:${SYMBOL.source})$`);

class ExpressionLexer extends AbstractLexer<SyntaxTokenType | 'unknown'> {
  protected getCatchablePatterns(): RegExp[] {
    return [NUMBER, STRING, NAME, SYMBOL];
  }

  protected getNonCatchablePatterns(): RegExp[] {
    return [/\s+/, /\/\*.*?\*\//, /(.)/];
  }

  protected override getModifiers(): string {
    return 'su';
  }

  protected getType(text: string): SyntaxTokenType | 'unknown' {
    if (/^\.?\d/.test(text)) {
      return 'number';
    }
    if (/^["']./s.test(text)) {
      return 'string';
    }
    if (/^[\p{L}_]/u.test(text)) {
      return 'name';
    }
    return WHOLE_SYMBOL.test(text) ? 'symbol' : 'unknown';
  }

  protected override getValue(text: string, type: SyntaxTokenType | 'unknown'): string {
    return type === 'string' ? unescapeString(text.slice(1, -1)) : text;
  }
}

function problemWith(character: string): string {
  if (character === '"' || character === "'") {
    return `The string is never closed. Add ${character} at its end.`;
  }
  return `The character ${JSON.stringify(character)} has no meaning here.${character === '=' ? ' Compare with "==".' : ''}`;
}

const lexer = new ExpressionLexer();

/** Cuts an expression into tokens. */
export function tokenize(source: string): TokenStream {
  const tokens: SyntaxToken[] = [];
  lexer.setInput(source);
  while (lexer.moveNext()) {
    const { type, value, position } = lexer.lookahead!;
    if (type === 'unknown') {
      throw errorIn(source, position, 'syntax', problemWith(value));
    }
    tokens.push({ type, value, place: position });
  }
  tokens.push({ type: 'end', value: '', place: source.length });
  return new TokenStream(tokens, (message, place, isLimit) =>
    errorIn(source, place, isLimit ? 'limit_exceeded' : 'syntax', message),
  );
}
