import { semantics, type SyntaxToken, type SyntaxTokenType, TokenStream } from '../../expression-language/index.ts';
import { lineFinder } from '../../support/index.ts';
import { errorAt, type TemplateOrigin } from '../TwigError.ts';

const OPENER = /\{([{%#])([-~]?)/g;
const CLOSERS = {
  '{': /-\}\}[ \t-\r]*|~\}\}[ \t\v]*|\}\}/y,
  '%': /-%\}[ \t-\r]*|~%\}[ \t\v]*|%\}\n?/y,
};
const COMMENT_END = /-#\}[ \t-\r]*|~#\}[ \t\v]*|#\}\n?/g;
const VERBATIM = /\s*verbatim\s*(?:-%\}[ \t-\r]*|~%\}[ \t\v]*|%\})/y;
const VERBATIM_END = /\{%([-~]?)\s*endverbatim\s*(?:-%\}[ \t-\r]*|~%\}[ \t\v]*|%\})/g;

const BLANK = /\s+|#.*/y;
const NAME = /b-(?:and|xor|or)(?=[\s([{])|[\p{L}_][\p{L}\p{M}\p{N}_]*/uy;
const INDEX = /\d+/y;
const NUMBER = /\d+(?:_\d+)*(?:\.\d+(?:_\d+)*)?(?:[eE][+-]?\d+)?/y;
const SYMBOL = /<=>|[=!]==?|[<>]=|=>|\.{1,3}|\*\*|\/\/|\?\?|\?\.(?!\d)|[-+*/%~<>=|?:,()[\]{}]/y;
const BRACKETS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}', '#{': '}' };
const ADVICE: Readonly<Record<string, string>> = { '&': ' Write "and".', '!': ' Write "not".', '`': ' Use quotes.' };
const MAX_INTERPOLATION_DEPTH = 32;

function trimEnd(text: string, modifier: string | undefined): string {
  const blanks = modifier === '-' ? ' \t\n\r\v\0' : modifier === '~' ? ' \t\v\0' : '';
  let end = text.length;
  while (end > 0 && blanks.includes(text[end - 1]!)) {
    end--;
  }
  return text.slice(0, end);
}

/** Cuts a template into tokens. What a character means depends on the tag, bracket or string it stands in. */
export class TemplateLexer {
  readonly #tokens: SyntaxToken[] = [];
  readonly #lineOf: (offset: number) => number;
  #cursor = 0;

  constructor(
    private readonly code: string,
    private readonly origin: TemplateOrigin,
  ) {
    this.#lineOf = lineFinder(code);
  }

  tokenize(): TokenStream {
    for (let start = 0; start < this.code.length; start = this.#cursor) {
      const opener = this.#match(OPENER);
      this.#pushText(trimEnd(this.code.slice(start, opener?.index), opener?.[2]), start);
      if (opener === null) {
        break;
      }
      this.#readTag(opener[1] as '{' | '%' | '#', opener.index);
    }
    this.#push('end', '', this.code.length);
    return new TokenStream(this.#tokens, (message, line) => errorAt(this.origin, line, 'syntax', message));
  }

  #readTag(kind: '{' | '%' | '#', offset: number): void {
    if (kind === '#') {
      if (this.#match(COMMENT_END) === null) {
        this.#fail('The comment is never closed. Add "#}".', offset);
      }
    } else if (kind === '%' && this.#match(VERBATIM)) {
      const start = this.#cursor;
      const end = this.#match(VERBATIM_END) ?? this.#fail('"verbatim" is never closed. Add {% endverbatim %}.', offset);
      this.#pushText(trimEnd(this.code.slice(start, end.index), end[1]), start);
    } else {
      const closer = kind === '{' ? '}}' : '%}';
      this.#push('open', `{${kind}`, offset);
      const end = this.#readExpression(CLOSERS[kind], `"{${kind}" is never closed. Add "${closer}".`, offset, 0);
      this.#push('close', closer, end);
    }
  }

  /** Reads tokens until `closer` stands outside all brackets, and returns its offset. */
  #readExpression(closer: RegExp, unclosed: string, opened: number, depth: number): number {
    const brackets: Array<{ text: string; offset: number }> = [];
    for (;;) {
      const offset = this.#cursor;
      const character = this.code[offset];
      const open = brackets.at(-1);
      if (open === undefined && this.#match(closer)) {
        return offset;
      }
      if (character === undefined) {
        this.#fail(
          open ? `"${open.text}" is never closed. Add "${BRACKETS[open.text]}".` : unclosed,
          open?.offset ?? opened,
        );
      }
      if (character === '"' || character === "'") {
        this.#readString(character, depth);
      } else if (this.#match(BLANK) === null && this.#readToken() === 'symbol') {
        if ('([{'.includes(character)) {
          brackets.push({ text: character, offset });
        } else if (')]}'.includes(character) && BRACKETS[brackets.pop()?.text ?? ''] !== character) {
          const problem = open && `"${open.text}" is never closed. Add "${BRACKETS[open.text]}".`;
          this.#fail(problem ?? `This "${character}" closes nothing. ${unclosed}`, open?.offset ?? offset);
        }
      }
    }
  }

  #readToken(): SyntaxTokenType {
    const offset = this.#cursor;
    const previous = this.#tokens.at(-1)!;
    const number = previous.type === 'symbol' && previous.value === '.' ? INDEX : NUMBER;
    for (const [type, pattern] of [
      ['name', NAME],
      ['number', number],
      ['symbol', SYMBOL],
    ] as const) {
      const match = this.#match(pattern);
      if (match !== null) {
        this.#push(type, match[0], offset);
        return type;
      }
    }
    const character = String.fromCodePoint(this.code.codePointAt(offset)!);
    return this.#fail(`The character "${character}" has no meaning here.${ADVICE[character] ?? ''}`, offset);
  }

  /** `"a#{b}c"` becomes the tokens `a`, `#{`, `b`, `}` and `c`. */
  #readString(quote: string, depth: number): void {
    const opened = this.#cursor;
    let start = ++this.#cursor;
    for (;;) {
      const offset = this.#cursor;
      const character = this.code[offset] ?? this.#fail(`The string is never closed. Add ${quote} at its end.`, opened);
      const interpolates = quote === '"' && this.code.startsWith('#{', offset);
      this.#cursor += character === '\\' || interpolates ? 2 : 1;
      if (character === quote || interpolates) {
        this.#push('string', semantics.unescapeString(this.code.slice(start, offset)), start);
        if (!interpolates) {
          return;
        }
        if (depth >= MAX_INTERPOLATION_DEPTH) {
          this.#fail(`Strings nest deeper than ${MAX_INTERPOLATION_DEPTH} levels. Use variables.`, offset);
        }
        this.#push('symbol', '#{', offset);
        this.#push('symbol', '}', this.#readExpression(/\}/y, '"#{" is never closed. Add "}".', offset, depth + 1));
        start = this.#cursor;
      }
    }
  }

  #match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#cursor;
    const match = pattern.exec(this.code);
    if (match !== null) {
      this.#cursor = pattern.lastIndex;
    }
    return match;
  }

  #pushText(text: string, offset: number): void {
    if (text !== '') {
      this.#push('text', text, offset);
    }
  }

  #push(type: SyntaxTokenType, value: string, offset: number): void {
    this.#tokens.push({ type, value, place: this.#lineOf(offset) });
  }

  #fail(message: string, offset: number): never {
    throw errorAt(this.origin, this.#lineOf(offset), 'syntax', message);
  }
}
