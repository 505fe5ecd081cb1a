import type { ExpressionNode, StatementNode, TemplateParser, TwigTag } from 'partita/twig';
import { TAG_FILTER } from './translationCalls.ts';

export const DEFAULT_DOMAIN_TAG = 'trans_default_domain';

const PLACEHOLDER = /%([A-Za-z_]\w*)%|%%/g;
/** The words of the tags, and the arguments that they stand for. */
const ARGUMENTS = { count: 'count', with: 'arguments', from: 'domain', into: 'locale' };

type Given = Map<string, ExpressionNode>;

function text(value: string, line: number): ExpressionNode {
  return { type: 'constant', value, line };
}

function parseMessage(parser: TemplateParser, tag: string, line: number): string {
  const body = parser.parseBody(`end${tag}`);
  const parts = body.map((node) =>
    node.type === 'text'
      ? node.text
      : parser.stream.fail(
          `A message in "${tag}" is plain text. Write %name% in place of {{ name }}, and put tags around it.`,
          node.line,
        ),
  );
  return parts.join('').trim() || parser.stream.fail(`"${tag}" needs a message before {% end${tag} %}.`, line);
}

/** A hash that gives each `%name%` of the message the variable `name`, unless the tag is known to give it a value. */
function variablesFor(message: string, given: Given, line: number): ExpressionNode {
  const passed = given.get('arguments');
  const keys = passed === undefined ? [] : passed.type === 'hash' ? passed.entries.map(({ key }) => key) : [null];
  const known = keys.map((key) => (key?.type === 'constant' ? key.value : undefined));
  const names = new Set(Array.from(message.matchAll(PLACEHOLDER), ([, name]) => name ?? []).flat());
  const entries = [...names]
    .filter((name) => !known.includes(`%${name}%`) && !(name === 'count' && given.has('count')))
    .map((name) => {
      const variable: ExpressionNode = { type: 'name', name, line };
      const orEmpty: ExpressionNode = { type: 'binary', operator: '??', left: variable, right: text('', line), line };
      return { key: text(`%${name}%`, line), value: known.includes(undefined) ? orEmpty : variable };
    });
  return { type: 'hash', entries, line };
}

/** `value => {{ value }}`, which escapes by whatever strategy is in force where the tag stands. */
function printer(line: number): ExpressionNode {
  const print: StatementNode = { type: 'print', value: { type: 'name', name: 'value', line }, line };
  return { type: 'arrow', parameters: ['value'], body: { type: 'capture', body: [print], line }, line };
}

function parseTag(parser: TemplateParser, tag: string, line: number, given: Given): StatementNode {
  const { stream } = parser;
  while (!stream.is('%}')) {
    const options = Object.entries(ARGUMENTS).filter(([, name]) => !given.has(name));
    const [, name] =
      options.find(([word]) => stream.accept(word)) ??
      stream.unexpected([...options.map(([word]) => `"${word}"`), 'the end of the tag'].join(' or '));
    given.set(name, parser.parseExpression());
  }
  const message = parseMessage(parser, tag, line);
  given.set('variables', variablesFor(message, given, line)).set('print', printer(line));
  const input = text(
    message.replace(PLACEHOLDER, (match) => (match === '%%' ? '%' : match)),
    line,
  );
  const values = Array.from(given, ([name, value]) => ({ name, value }));
  return { type: 'print', value: { type: 'filter', name: TAG_FILTER, input, arguments: values, line }, line };
}

export const TRANSLATION_TAGS: readonly TwigTag[] = [
  { name: 'trans', parse: (parser, line) => parseTag(parser, 'trans', line, new Map()) },
  {
    name: 'transchoice',
    parse: (parser, line) => parseTag(parser, 'transchoice', line, new Map([['count', parser.parseExpression()]])),
  },
  {
    name: DEFAULT_DOMAIN_TAG,
    parse(parser, line) {
      const value = parser.parseExpression();
      parser.closeTag();
      return { type: 'marker', name: DEFAULT_DOMAIN_TAG, value, line };
    },
  },
];
