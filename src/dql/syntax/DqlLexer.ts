import { AbstractLexer } from '../../lexer/index.ts';

export type TokenType = 'keyword' | 'identifier' | 'className' | 'number' | 'string' | 'parameter' | 'sign' | 'end';

const KEYWORDS = new Set(
  `ALL AND ANY AS ASC AVG BETWEEN BOTH BY CASE COALESCE COUNT DELETE DESC DISTINCT ELSE EMPTY END ESCAPE EXISTS FALSE
  FROM GROUP HAVING HIDDEN IN INDEX INNER INSTANCE IS JOIN LEADING LEFT LIKE MAX MEMBER MIN NEW NOT NULL NULLIF OF OR
  ORDER OUTER PARTIAL SELECT SET SOME SUM THEN TRAILING TRUE UPDATE WHEN WHERE WITH`.split(/\s+/),
);

const WORD = String.raw`[\p{L}_][\p{L}\p{N}_]*`;

/** Cuts DQL into tokens. A keyword's value is in capitals, and a string's is without its quotes. */
export class DqlLexer extends AbstractLexer<TokenType> {
  protected getCatchablePatterns(): string[] {
    return [
      // `some-package#Export`
      String.raw`[\p{L}_@./][\p{L}\p{N}_@./\\-]{0,200}#${WORD}`,
      String.raw`(?:${WORD}:|\\)?${WORD}(?:\\${WORD})*`,
      String.raw`\d+(?:\.\d+)*(?:e[+-]?\d+)?`,
      "'[^']*(?:''[^']*)*'",
      String.raw`\?\d*|:${WORD}`,
    ];
  }

  protected getNonCatchablePatterns(): string[] {
    return [String.raw`\s+`, String.raw`--[^\n\r]*`, '(.)'];
  }

  protected getType(text: string): TokenType {
    if (text.startsWith("'")) {
      return 'string';
    }
    if (text.startsWith('?') || text.startsWith(':')) {
      return 'parameter';
    }
    if (/^\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i.test(text)) {
      return 'number';
    }
    if (text.length > 1 && /[:\\#]/.test(text)) {
      return 'className';
    }
    if (!/^[\p{L}_]/u.test(text)) {
      return 'sign';
    }
    return KEYWORDS.has(text.toUpperCase()) ? 'keyword' : 'identifier';
  }

  protected override getValue(text: string, type: TokenType): string {
    if (type === 'string') {
      return text.slice(1, -1).replaceAll("''", "'");
    }
    return type === 'keyword' ? text.toUpperCase() : text;
  }
}
