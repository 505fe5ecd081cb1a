import type { Comparator, Condition, Name, Parameter, Value } from './ast.ts';
import type { Parser } from './Parser.ts';
import { formOf } from './parseValue.ts';
import { FIELD, type Form } from './places.ts';
import type { DqlToken } from './TokenStream.ts';

/** What is known when the keyword of a predicate is reached. */
interface Subject {
  readonly value: Value;
  readonly start: DqlToken;
  readonly second: DqlToken;
}

type PredicateParser = (parser: Parser, subject: Subject) => Condition;

/** After these, a parenthesis was a value and not a condition. */
const VALUE_CONTINUATIONS = ['=', '<', '>', '+', '-', '*', '/', 'NOT', 'BETWEEN', 'LIKE', 'IN', 'IS'];
/** What Doctrine allows before any other predicate than a comparison. */
const STRICT_SUBJECTS = new Set<Form | undefined>([
  'field',
  'embedded',
  'name',
  'parameter',
  'function',
  'aggregate',
  'coalesce',
]);

const PREDICATES = new Map<string, PredicateParser>([
  ['BETWEEN', parseBetween],
  ['LIKE', parseLike],
  ['IN', parseIn],
  ['MEMBER', parseMemberOf],
  ['INSTANCE', parseInstanceOf],
]);

function negated(isNegated: boolean, condition: Condition): Condition {
  return isNegated ? { kind: 'not', condition } : condition;
}

function refuseSubject({ tokens }: Parser, { value, start, second }: Subject, message: string): never {
  const isPastName = start.isA('identifier', 'keyword') && (second.text === '(' || second.text === '.');
  const { position } = isPastName ? second : start;
  return tokens.fail(value.kind === 'variable' ? 'semantic' : 'syntax', message, position, start.position);
}

function parseBetween(parser: Parser, { value }: Subject): Condition {
  const low = parser.value('compared');
  parser.tokens.expect('AND');
  return { kind: 'between', value, low, high: parser.value('compared') };
}

function parseLike(parser: Parser, { value, start }: Subject): Condition {
  if (value.kind === 'path') {
    if (value.property === undefined) {
      parser.tokens.unexpected(`a field before LIKE, such as ${start.text}.name`, start);
    }
    value.accepts = FIELD;
  }
  const [form, { position }] = [formOf(parser), parser.tokens.peek()];
  const pattern = parser.value('text');
  if (parser.strict && (form === 'case' || form === 'coalesce' || form === 'aggregate')) {
    parser.tokens.fail(
      'semantic',
      'In strict DQL a pattern is a string, a parameter, a field or a function.',
      position,
    );
  }
  return { kind: 'like', value, pattern, escape: parser.tokens.accept('ESCAPE') ? parser.tokens.string() : undefined };
}

function parseIn(parser: Parser, { value }: Subject): Condition {
  const { tokens } = parser;
  return tokens.parenthesized(() =>
    tokens.is('SELECT')
      ? { kind: 'inSelect', value, select: parser.subselect() }
      : { kind: 'inList', value, items: tokens.list(() => parser.value('listed')) },
  );
}

function parseMemberOf(parser: Parser, subject: Subject): Condition {
  const { value } = subject;
  if (value.kind !== 'path' && value.kind !== 'parameter') {
    return refuseSubject(parser, subject, 'An alias, an association or a parameter stands before MEMBER OF.');
  }
  if (value.kind === 'path' && value.property !== undefined) {
    value.accepts = ['toOne'];
  }
  parser.tokens.accept('OF');
  return { kind: 'memberOf', member: value, collection: parser.path(['toMany']) };
}

function parseInstanceOf(parser: Parser, subject: Subject): Condition {
  const { tokens } = parser;
  const { value } = subject;
  if (value.kind !== 'path' || value.property !== undefined) {
    return refuseSubject(parser, subject, 'An alias stands before INSTANCE OF. To test an association, join it.');
  }
  tokens.expect('OF');
  const type = (): Name | Parameter => (tokens.peek().isA('parameter') ? parser.parameter() : parser.entityName());
  const types = tokens.is('(') ? tokens.parenthesized(() => tokens.list(type)) : [type()];
  return { kind: 'instanceOf', alias: value.alias, types };
}

function parseIs(parser: Parser, subject: Subject): Condition {
  const { tokens, names, strict } = parser;
  const { value } = subject;
  const keyword = tokens.next();
  const isNegated = tokens.accept('NOT');
  if (tokens.accept('NULL')) {
    if (strict && value.kind === 'path' && value.property === undefined) {
      names.requireDeclared(value.alias, value.position);
    }
    return negated(isNegated, { kind: 'isNull', value });
  }
  if (!tokens.accept('EMPTY')) {
    tokens.fail('syntax', 'NULL or EMPTY follows IS and IS NOT. To compare, write = or <>.', keyword.position);
  }
  if (value.kind !== 'path') {
    return refuseSubject(parser, subject, 'A collection stands before IS EMPTY.');
  }
  value.accepts = ['toMany'];
  return negated(isNegated, { kind: 'isEmpty', collection: value });
}

function parseComparator({ tokens }: Parser): Comparator {
  if (tokens.accept('<')) {
    return `<${['=', '>'].find((sign) => tokens.accept(sign)) ?? ''}` as Comparator;
  }
  if (tokens.accept('>')) {
    return tokens.accept('=') ? '>=' : '>';
  }
  if (tokens.accept('!')) {
    tokens.expect('=');
    return '<>';
  }
  return tokens.accept('=') ? '=' : tokens.unexpected('a comparison, such as = or <');
}

function parseComparison(parser: Parser, left: Value): Condition {
  const { tokens } = parser;
  const comparator = parseComparator(parser);
  const keyword = ['ALL', 'ANY', 'SOME'].find((word) => tokens.accept(word));
  if (keyword === undefined) {
    return { kind: 'comparison', left, comparator, right: parser.value('compared') };
  }
  const select = tokens.parenthesized(() => parser.subselect());
  return { kind: 'quantified', left, comparator, quantifier: keyword === 'ALL' ? 'ALL' : 'ANY', select };
}

function parsePredicate(parser: Parser): Condition {
  const { tokens } = parser;
  const [start, second] = [tokens.peek(), tokens.peek(1)];
  const form = formOf(parser);
  const value = parser.value('compared');
  if (parser.strict && (!STRICT_SUBJECTS.has(form) || value.kind === 'arithmetic')) {
    return parseComparison(parser, value);
  }
  if (tokens.is('IS')) {
    return parseIs(parser, { value, start, second });
  }
  const keyword = tokens.peek(Number(tokens.is('NOT')));
  const parse = keyword.isA('keyword') ? PREDICATES.get(keyword.value) : undefined;
  if (parse === undefined) {
    return parseComparison(parser, value);
  }
  const isNegated = tokens.accept('NOT');
  tokens.next();
  return negated(isNegated, parse(parser, { value, start, second }));
}

function parseFactor(parser: Parser): Condition {
  const { tokens } = parser;
  const isNegated = tokens.accept('NOT');
  if (tokens.accept('EXISTS')) {
    return negated(isNegated, { kind: 'exists', select: tokens.parenthesized(() => parser.subselect()) });
  }
  if (tokens.is('(')) {
    const distance = tokens.distancePastParentheses();
    const isValue =
      VALUE_CONTINUATIONS.some((text) => tokens.is(text, distance)) || (!parser.strict && tokens.is('!', distance));
    if (!isValue) {
      return negated(
        isNegated,
        tokens.parenthesized(() => parseCondition(parser)),
      );
    }
  }
  return negated(isNegated, parsePredicate(parser));
}

function parseJunction(parser: Parser, operator: 'AND' | 'OR', operand: () => Condition): Condition {
  const conditions = [operand()];
  while (parser.tokens.accept(operator)) {
    conditions.push(operand());
  }
  return conditions.length === 1 ? conditions[0]! : { kind: 'junction', operator, conditions };
}

export function parseCondition(parser: Parser): Condition {
  return parseJunction(parser, 'OR', () => parseJunction(parser, 'AND', () => parseFactor(parser)));
}
