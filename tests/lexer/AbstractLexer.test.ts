import * as fc from 'fast-check';
import { AbstractLexer } from 'partita/lexer';
import { expect, test } from 'vitest';

class SumLexer extends AbstractLexer {
  static T_NUMBER = 1;
  static T_NAME = 2;
  static T_OTHER = 3;

  getCatchablePatterns() {
    return [/\d+(\.\d+)?/, '[a-z]+'];
  }

  getNonCatchablePatterns() {
    return ['\\s+', '([+-])'];
  }

  getType(text) {
    return /^\d/.test(text) ? 1 : /^[a-z]/i.test(text) ? 2 : 3;
  }

  getValue(text, type) {
    return type === 1 ? Number(text) : text;
  }
}

function lexerOn(input) {
  const lexer = new SumLexer();
  lexer.setInput(input);
  return lexer;
}

function tokensOf(input) {
  const lexer = lexerOn(input);
  const tokens = [];
  while (lexer.moveNext()) {
    tokens.push(lexer.lookahead);
  }
  return tokens;
}

test('catchable matches, groups of the others, and unmatched text become tokens', () => {
  expect(tokensOf('Ab +-1.5 ??').map(({ value, type, position }) => [value, type, position])).toEqual([
    ['Ab', 2, 0],
    ['+', 3, 3],
    ['-', 3, 4],
    [1.5, 1, 5],
    ['??', 3, 9],
  ]);
});

test('peeking goes on from the lookahead and consumes nothing', () => {
  const lexer = lexerOn('a b c');
  lexer.moveNext();
  expect([lexer.peek().value, lexer.peek().value, lexer.peek()]).toEqual(['b', 'c', null]);
  lexer.resetPeek();
  expect([lexer.glimpse().value, lexer.glimpse().value]).toEqual(['b', 'b']);
  lexer.moveNext();
  expect([lexer.token.value, lexer.lookahead.value]).toEqual(['a', 'b']);
});

test('it skips to a type, and goes back to a token or to the start', () => {
  const lexer = lexerOn('a b 3');
  lexer.moveNext();
  lexer.skipUntil(1);
  expect([lexer.isNextToken(1), lexer.isNextTokenAny([2, 3]), lexer.token.isA(1, 2)]).toEqual([true, false, true]);
  expect(lexer.getInputUntilPosition(lexer.lookahead.position)).toBe('a b ');
  lexer.resetPosition(1);
  lexer.moveNext();
  expect(lexer.lookahead.value).toBe('b');
  lexer.reset();
  expect([lexer.token, lexer.lookahead, lexer.glimpse().value]).toEqual([null, null, 'a']);
});

test('it names and tests types', () => {
  const lexer = new SumLexer();
  expect([lexer.getLiteral(2), lexer.getLiteral(9), lexer.isA('4', 1)]).toEqual(['SumLexer.T_NAME', '9', true]);
});

test('a broken pattern names its lexer', () => {
  const lexer = Object.assign(new SumLexer(), { getCatchablePatterns: () => ['(a'] });
  expect(() => lexer.setInput('')).toThrow('SumLexer has a pattern');
});

test('nothing but what is meant to be dropped is lost, and each token is where it says', async () => {
  const property = fc.property(fc.string({ unit: fc.constantFrom(...'a1.+ \n😀é?') }), (input) => {
    const tokens = tokensOf(input);
    expect(tokens.map(({ text }) => text).join('')).toBe(input.replaceAll(/\s/g, ''));
    expect(tokens.filter(({ text, position }) => !input.startsWith(text, position))).toEqual([]);
  });
  await fc.assert(property, { seed: 1 });
});
