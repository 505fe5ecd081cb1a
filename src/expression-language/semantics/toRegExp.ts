import { LRUCache } from 'lru-cache';
import { messageOf } from '../../support/index.ts';
import { ExpressionError } from '../ExpressionError.ts';

const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '{': '}', '[': ']', '<': '>' };
const START = '(?<![^])';
const END = '(?![^])';
const END_OR_LAST_NEWLINE = `(?=\\n?${END})`;
const ANCHORS: Readonly<Record<string, string>> = {
  A: START,
  z: END,
  Z: END_OR_LAST_NEWLINE,
  R: '(?:\\r\\n|[\\n\\v\\f\\r])',
};
const POSIX_CLASSES = new Map(
  Object.entries({
    alpha: 'a-zA-Z',
    digit: '0-9',
    alnum: 'a-zA-Z0-9',
    upper: 'A-Z',
    lower: 'a-z',
    space: '\\s',
    blank: ' \\t',
    xdigit: '0-9a-fA-F',
    word: '\\w',
    punct: '!-\\/:-@\\[-`{-~',
    print: ' -~',
    graph: '!-~',
    cntrl: '\\x00-\\x1f\\x7f',
    ascii: '\\x00-\\x7f',
  }),
);
const PIECE = /\\[pPx]\{[^}]*\}|\\[pP].|\\.|\[:\w+:\]|\[\^?\]?|\(\?P(?:<|=\w+\))|\{\d+(?:,\d*)?\}|./gsu;

const compiled = new LRUCache<string, RegExp>({ max: 500 });

function translateEscape(piece: string, inClass: boolean, isUnicode: boolean): string {
  const letter = piece[1] ?? '';
  if (letter === 'p' || letter === 'P') {
    const name = piece.slice(2).replaceAll(/[{}]/g, '');
    return `\\${letter}{${/^[A-Z][a-z]{2,}$/.test(name) && name !== 'Any' ? 'Script=' : ''}${name}}`;
  }
  if (piece.startsWith('\\x{')) {
    return `\\u${piece.slice(2)}`;
  }
  if (letter === 'h' || (letter === 'w' && isUnicode)) {
    const members = letter === 'h' ? ' \\t' : '\\p{L}\\p{N}_';
    return inClass ? members : `[${members}]`;
  }
  if (/[a-zA-Z\d]/.test(letter) || piece.length === 1) {
    return (inClass ? undefined : ANCHORS[letter]) ?? piece;
  }
  return `\\u{${piece.codePointAt(1)!.toString(16)}}`;
}

/** Rewrites what PCRE spells differently. The result is always read in Unicode mode, which refuses what it does not know. */
function translate(body: string, modifiers: string): string {
  const isExtended = modifiers.includes('x');
  let result = '';
  let inClass = false;
  let inComment = false;
  let previous = '';
  for (const piece of body.match(PIECE) ?? []) {
    if (inComment || (isExtended && !inClass && /^[\s#]$/.test(piece))) {
      inComment = inComment ? piece !== '\n' : piece === '#';
    } else if (piece[0] === '\\') {
      result += translateEscape(piece, inClass, modifiers.includes('u'));
    } else if (inClass) {
      inClass = !['[]', '[^]', ']'].includes(piece);
      const isLiteralDash = piece === '-' && /^\\[wdsWDSpPh]/.test(previous);
      result += isLiteralDash ? '\\-' : (POSIX_CLASSES.get(piece.slice(2, -2)) ?? piece);
    } else if (piece[0] === '[') {
      inClass = !piece.startsWith('[:');
      result += inClass ? piece.replace(']', '\\]') : piece;
    } else if (piece === '$' && !modifiers.includes('m')) {
      result += modifiers.includes('D') ? END : END_OR_LAST_NEWLINE;
    } else if (piece.startsWith('(?P')) {
      result += piece === '(?P<' ? '(?<' : `\\k<${piece.slice(4, -1)}>`;
    } else {
      result += ['{', '}', ']'].includes(piece) ? `\\${piece}` : piece;
    }
    previous = piece;
  }
  return modifiers.includes('A') ? `${START}(?:${result})` : result;
}

function compile(delimited: string): RegExp {
  const pattern = delimited.trimStart();
  const opener = pattern[0] ?? '';
  const end = pattern.lastIndexOf(CLOSERS[opener] ?? opener);
  if (!/[^\p{L}\d\\]/u.test(opener) || end < 1) {
    throw new Error('Put it between delimiters, as in /^a+$/i');
  }
  const [inline = '', inlineModifiers = ''] = /^\(\?([imsx]+)\)/.exec(pattern.slice(1)) ?? [];
  const modifiers = pattern.slice(end + 1).trim() + inlineModifiers;
  if (/[^imsxuADS]/.test(modifiers)) {
    throw new Error('Its modifiers may be i, m, s, x, u, A, D and S');
  }
  const flags = ['i', 'm', 's'].filter((flag) => modifiers.includes(flag)).join('');
  return new RegExp(translate(pattern.slice(1 + inline.length, end), modifiers), `${flags}u`);
}

/** Compiles a delimited pattern such as `/^a/i` or `{^\d+$}`. */
export function toRegExp(pattern: string): RegExp {
  let expression = compiled.get(pattern);
  if (expression === undefined) {
    try {
      expression = compile(pattern);
    } catch (cause) {
      const reason = messageOf(cause).replace(/^Invalid regular expression: .*: /s, '');
      throw new ExpressionError('syntax', `${JSON.stringify(pattern)} is not a regular expression. ${reason}.`);
    }
    compiled.set(pattern, expression);
  }
  return expression;
}
