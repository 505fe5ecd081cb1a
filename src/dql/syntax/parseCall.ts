import { didYouMean } from '../../support/index.ts';
import { type ArgumentParser, createFunctionNode } from '../FunctionNode.ts';
import type { AggregateName, TrimSide, Value } from './ast.ts';
import type { Parser } from './Parser.ts';
import type { PlaceName } from './places.ts';

interface Signature {
  readonly required: readonly PlaceName[];
  readonly optional?: PlaceName;
  /** Whether the optional argument may be repeated. */
  readonly variadic?: boolean;
}

const SIGNATURES = new Map<string, Signature>([
  ['COALESCE', { required: ['scalar'], optional: 'scalar', variadic: true }],
  ['NULLIF', { required: ['scalar', 'scalar'] }],
  ['CONCAT', { required: ['text', 'text'], optional: 'text', variadic: true }],
  ['SUBSTRING', { required: ['text', 'operand'], optional: 'operand' }],
  ['LOWER', { required: ['text'] }],
  ['UPPER', { required: ['text'] }],
  ['BYTEWISE', { required: ['text'] }],
  ['LENGTH', { required: ['text'] }],
  ['LOCATE', { required: ['text', 'text'], optional: 'operand' }],
  ['ABS', { required: ['operand'] }],
  ['SQRT', { required: ['operand'] }],
  ['MOD', { required: ['operand', 'operand'] }],
  ['BIT_AND', { required: ['unsigned', 'unsigned'] }],
  ['BIT_OR', { required: ['unsigned', 'unsigned'] }],
  ['DATE_DIFF', { required: ['unsigned', 'unsigned'] }],
  ['DATE_ADD', { required: ['unsigned', 'unsigned', 'text'] }],
  ['DATE_SUB', { required: ['unsigned', 'unsigned', 'text'] }],
  ['CURRENT_DATE', { required: [] }],
  ['CURRENT_TIME', { required: [] }],
  ['CURRENT_TIMESTAMP', { required: [] }],
]);

const AGGREGATES = ['COUNT', 'SUM', 'AVG', 'MIN', 'MAX'];
const TRIM_SIDES: readonly TrimSide[] = ['LEADING', 'TRAILING', 'BOTH'];

const SPECIAL_FORMS = new Map<string, (parser: Parser) => Value>([
  ['TRIM', parseTrim],
  ['IDENTITY', parseIdentity],
  ['SIZE', (parser) => ({ kind: 'size', path: parser.path(['toMany']) })],
]);

export function isAggregateName(name: string): name is AggregateName {
  return AGGREGATES.includes(name);
}

/** Whether it is one of the functions that SQL writes without parentheses. */
export function isClockName(name: string): boolean {
  return /^CURRENT_(?:DATE|TIME|TIMESTAMP)$/i.test(name);
}

function parseTrim(parser: Parser): Value {
  const { tokens } = parser;
  const side = TRIM_SIDES.find((keyword) => tokens.accept(keyword));
  const hasCharacter = tokens.peek().isA('string') && (parser.strict || tokens.is('FROM', 1));
  const character = hasCharacter ? tokens.string() : undefined;
  // Doctrine overlooks a lone '0', and then does not expect FROM.
  if (side !== undefined || (character !== undefined && !(parser.strict && ['', '0'].includes(character)))) {
    tokens.expect('FROM');
  }
  return { kind: 'trim', side: side ?? 'BOTH', character, text: parser.value('text') };
}

function parseIdentity(parser: Parser): Value {
  const { tokens } = parser;
  const path = parser.path(['toOne']);
  const field = tokens.accept(',') ? { position: tokens.peek().position, text: tokens.string() } : undefined;
  return { kind: 'identity', path, field };
}

function parseArguments(parser: Parser, { required, optional, variadic = false }: Signature): Value[] {
  const values = required.map((place, index) => {
    if (index > 0) {
      parser.tokens.expect(',');
    }
    return parser.value(place);
  });
  while (optional !== undefined && (variadic || values.length === required.length) && parser.tokens.accept(',')) {
    values.push(parser.value(optional));
  }
  return values;
}

function argumentParser(parser: Parser): ArgumentParser {
  const { tokens } = parser;
  const accept = (text: string): boolean => {
    const token = tokens.peek();
    return !token.isA('string') && token.text.toUpperCase() === text.toUpperCase() && Boolean(tokens.next());
  };
  const word = <Word extends string>(...words: Word[]): Word =>
    words.find(accept) ?? tokens.unexpected(words.map((text) => `"${text}"`).join(' or '));
  return {
    get isAtEnd() {
      return tokens.is(')');
    },
    expression: () => parser.value('compared'),
    condition: () => parser.condition(),
    string: () => tokens.string(),
    word,
    accept,
    expect: word,
  };
}

export function parseAggregate(parser: Parser): Value {
  const { tokens } = parser;
  const name = tokens.next().value as AggregateName;
  return tokens.parenthesized(() => {
    const distinct = tokens.accept('DISTINCT');
    return { kind: 'aggregate', name, distinct, argument: parser.value('operand') };
  });
}

export function parseCall(parser: Parser): Value {
  const { tokens, functions } = parser;
  const { text, position } = tokens.next();
  const name = text.toUpperCase();
  if (isClockName(name) && !tokens.is('(')) {
    return { kind: 'call', name, arguments: [], position };
  }
  const source = functions.get(name);
  if (source !== undefined) {
    const node = createFunctionNode(source, name);
    tokens.parenthesized(() => node.parse(argumentParser(parser)));
    return { kind: 'custom', node };
  }
  const special = SPECIAL_FORMS.get(name);
  if (special !== undefined) {
    return tokens.parenthesized(() => special(parser));
  }
  const signature = SIGNATURES.get(name);
  if (signature === undefined) {
    const known = [...SIGNATURES.keys(), ...SPECIAL_FORMS.keys(), ...AGGREGATES, ...functions.keys()];
    const hint = didYouMean(name, known) || ' Register your own under doctrine.orm.dql.';
    return tokens.fail('syntax', `There is no function "${text}".${hint}`, position);
  }
  return { kind: 'call', name, arguments: tokens.parenthesized(() => parseArguments(parser, signature)), position };
}
