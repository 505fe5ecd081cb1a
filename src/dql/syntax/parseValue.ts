import type { Arithmetic, Case, Literal, Operator, Value } from './ast.ts';
import { isAggregateName, isClockName, parseAggregate, parseCall } from './parseCall.ts';
import type { Parser } from './Parser.ts';
import { FIELD, type Form, type Place, SINGLE_VALUE } from './places.ts';
import type { TokenStream } from './TokenStream.ts';

const KEYWORD_FORMS = new Map<string, Form>([
  ['TRUE', 'boolean'],
  ['FALSE', 'boolean'],
  ['NULL', 'null'],
  ['CASE', 'case'],
  ['COALESCE', 'coalesce'],
  ['NULLIF', 'coalesce'],
]);

export function isOperator(tokens: TokenStream, distance = 0): boolean {
  const { type, value } = tokens.peek(distance);
  return type === 'sign' && '+-*/'.includes(value);
}

/** How the next operand begins, or undefined when no operand comes next. */
export function formOf({ tokens, names, strict, functions }: Parser): Form | undefined {
  const { type, value, text } = tokens.peek();
  switch (type) {
    case 'string':
    case 'number':
    case 'parameter':
      return type;
    case 'sign':
      if (value === '(') {
        return tokens.is('SELECT', 1) ? 'subselect' : 'group';
      }
      return value === '+' || value === '-' ? 'signed' : undefined;
    case 'identifier':
      if (tokens.is('.', 1)) {
        return tokens.is('.', 3) ? 'embedded' : 'field';
      }
      return tokens.is('(', 1) || (!strict && isClockName(text) && !names.declarations.has(text)) ? 'function' : 'name';
    case 'keyword':
      if (tokens.is('(', 1) && (functions.has(value) || isAggregateName(value))) {
        return functions.has(value) ? 'function' : 'aggregate';
      }
      return !strict && names.isVariable(text) ? 'name' : KEYWORD_FORMS.get(value);
    default:
      return undefined;
  }
}

function parseCase(parser: Parser): Case {
  const { tokens } = parser;
  tokens.expect('CASE');
  const readOperand = (): Value => (parser.strict ? parser.path(FIELD) : parser.value('operand'));
  const operand = tokens.is('WHEN') ? undefined : readOperand();
  const branches: Array<Case['branches'][number]> = [];
  do {
    tokens.expect('WHEN');
    const when = operand === undefined ? parser.condition() : parser.value('scalar');
    tokens.expect('THEN');
    branches.push({ when, result: parser.value('scalar') });
  } while (tokens.is('WHEN'));
  tokens.expect('ELSE');
  const otherwise = parser.value('scalar');
  tokens.expect('END');
  return { kind: 'case', operand, branches, otherwise };
}

function parseOperand(parser: Parser, form: Form, place: Place): Value {
  const { tokens, names } = parser;
  switch (form) {
    case 'string':
    case 'number':
    case 'boolean':
    case 'null': {
      const { value, position } = tokens.next();
      return { kind: 'literal', type: form, value, position } satisfies Literal;
    }
    case 'parameter':
      return parser.parameter();
    case 'name':
      // Doctrine knows selected names only at the places that also take an association.
      return names.isVariable(tokens.peek().text) && (!parser.strict || place.paths.includes('toOne'))
        ? { kind: 'variable', name: names.useVariable(tokens.word('a name')) }
        : parser.path(SINGLE_VALUE);
    case 'field':
    case 'embedded':
      return parser.path(SINGLE_VALUE);
    case 'case':
      return tokens.nested(() => parseCase(parser));
    case 'aggregate':
      return parseAggregate(parser);
    case 'coalesce':
    case 'function':
      return parseCall(parser);
    case 'group':
      return { kind: 'group', inner: tokens.parenthesized(() => parser.value('operand')) };
    case 'subselect':
      return { kind: 'subselect', select: tokens.parenthesized(() => parser.subselect()) };
    case 'signed': {
      const sign = tokens.next().value as '+' | '-';
      return { kind: 'signed', sign, operand: tokens.nested(() => parseLoneOperand(parser, parser.places.unsigned)) };
    }
  }
}

function requireForm(parser: Parser, place: Place): Form {
  const form = formOf(parser);
  if (form !== undefined && (place.alone.has(form) || place.leading.has(form))) {
    return form;
  }
  const { tokens } = parser;
  // Where a parenthesis is welcome, the fault of a subselect is its SELECT.
  const isAfterParenthesis = form === 'subselect' && place.alone.has('group');
  const isAggregateWithoutArguments = isAggregateName(tokens.peek().value) && !place.alone.has('number');
  return tokens.unexpected(place.expected, tokens.peek(Number(isAfterParenthesis || isAggregateWithoutArguments)));
}

function parseLoneOperand(parser: Parser, place: Place): Value {
  return parseOperand(parser, requireForm(parser, place), place);
}

function parseChain(tokens: TokenStream, first: Value, operators: string, operand: () => Value): Value {
  const rest: Array<Arithmetic['rest'][number]> = [];
  while (isOperator(tokens) && operators.includes(tokens.peek().value)) {
    rest.push({ operator: tokens.next().value as Operator, operand: operand() });
  }
  return rest.length === 0 ? first : { kind: 'arithmetic', first, rest };
}

/** Reads an operand that the place allows, and the arithmetic that follows it. */
export function parseValue(parser: Parser, place: Place): Value {
  const { tokens } = parser;
  const start = tokens.peek();
  const form = requireForm(parser, place);
  const first = parseOperand(parser, form, place);
  if (isOperator(tokens) && place.leading.has(form)) {
    const operand = (): Value => parseLoneOperand(parser, parser.places.operand);
    const product = (factor: Value): Value => parseChain(tokens, factor, '*/', operand);
    return parseChain(tokens, product(first), '+-', () => product(operand()));
  }
  if (!place.alone.has(form)) {
    tokens.unexpected(place.expected, start);
  }
  if (first.kind === 'path') {
    first.accepts = place.paths;
  }
  return first;
}
