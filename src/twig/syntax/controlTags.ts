import type { TwigTag } from '../extension/TwigExtensionInterface.ts';
import { constant, type ExpressionNode, type NodeOf, type StatementNode } from './nodes.ts';
import type { TemplateParser } from './TemplateParser.ts';

/** Reads one item or more, separated by commas. */
export function parseSeveral<T>(parser: TemplateParser, parseOne: () => T): T[] {
  const items = [parseOne()];
  while (parser.stream.accept(',')) {
    items.push(parseOne());
  }
  return items;
}

function parseIf(parser: TemplateParser, line: number): StatementNode {
  const branches: NodeOf<'if'>['branches'] = [];
  for (;;) {
    const test = parser.parseExpression();
    if (parser.stream.is('=')) {
      parser.stream.fail('"=" gives a value to a variable. Compare with "==".');
    }
    parser.closeTag();
    const { body, end } = parser.parseUntil('elseif', 'else', 'endif');
    branches.push({ test, body });
    if (end !== 'elseif') {
      return { type: 'if', branches, otherwise: parseOtherwise(parser, end, 'endif'), line };
    }
  }
}

function parseOtherwise(parser: TemplateParser, found: string, end: string): StatementNode[] {
  if (found === 'else') {
    if (parser.stream.is('if')) {
      parser.stream.fail('"else if" is one word: "elseif".');
    }
    return parser.parseBody(end);
  }
  parser.closeTag();
  return [];
}

function parseFor(parser: TemplateParser, line: number): StatementNode {
  const { stream } = parser;
  const first = parser.parseTarget();
  const second = stream.accept(',') ? parser.parseTarget() : null;
  stream.expect('in');
  const sequence = parser.parseExpression();
  if (stream.is('if')) {
    stream.fail('A loop takes no condition. Write: for item in items|filter(item => ...).');
  }
  parser.closeTag();
  const { body, end } = parser.parseUntil('else', 'endfor');
  const otherwise = parseOtherwise(parser, end, 'endfor');
  return {
    type: 'for',
    keyName: second === null ? '_key' : first,
    valueName: second ?? first,
    sequence,
    body,
    otherwise,
    line,
  };
}

function parseSet(parser: TemplateParser, line: number): StatementNode {
  const { stream } = parser;
  const names = parseSeveral(parser, () => parser.parseTarget());
  if (stream.is('.') || stream.is('[')) {
    stream.fail(`Only a whole variable can be set. Write: set ${names[0]} = ${names[0]}|merge({key: value}).`);
  }
  if (names.length === 1 && !stream.is('=')) {
    return { type: 'set', names, values: [{ type: 'capture', body: parser.parseBody('endset'), line }], line };
  }
  stream.expect('=');
  const values = parseSeveral(parser, () => parser.parseExpression());
  if (values.length !== names.length) {
    stream.fail(`"set" needs a value for each variable, and has ${values.length} for ${names.length}.`, line);
  }
  parser.closeTag();
  return { type: 'set', names, values, line };
}

/** The variables on the left of `=`, each with the key that it takes from the right, if any. */
function targetsOf(parser: TemplateParser, pattern: ExpressionNode): Array<[string, ExpressionNode | null]> {
  const nameOf = (node: ExpressionNode): string =>
    node.type === 'name' ? node.name : parser.stream.fail('Only a variable can be given a value.', node.line);
  if (pattern.type === 'list') {
    return pattern.items.map((item, index) => [nameOf(item), constant(index, item.line)]);
  }
  return pattern.type === 'hash'
    ? pattern.entries.map(({ key, value }) => [nameOf(key ? value : pattern), key])
    : [[nameOf(pattern), null]];
}

/** `do call()`, and the assignments `do a = b = 1`, `do [a, b] = pair` and `do {id, name} = user`. */
function parseDo(parser: TemplateParser, line: number): StatementNode[] {
  const patterns = [parser.parseExpression()];
  while (parser.stream.accept('=')) {
    patterns.push(parser.parseExpression());
  }
  parser.closeTag();
  const value = patterns.pop()!;
  if (patterns.length === 0) {
    return [{ type: 'do', value, line }];
  }
  const object: ExpressionNode = { type: 'name', name: '_assigned', line };
  const targets = patterns.flatMap((pattern) => targetsOf(parser, pattern));
  const values = targets.map(([, key]): ExpressionNode => {
    return key ? { type: 'attribute', object, key, access: 'any', arguments: [], optional: false, line } : object;
  });
  return [
    { type: 'set', names: [object.name], values: [value], line },
    { type: 'set', names: targets.map(([name]) => name), values, line },
  ];
}

function parseWith(parser: TemplateParser, line: number): StatementNode {
  const variables = parser.stream.is('%}') ? null : parser.parseExpression();
  const only = parser.stream.accept('only');
  return { type: 'with', variables, only, body: parser.parseBody('endwith'), line };
}

function parseApply(parser: TemplateParser, line: number): StatementNode {
  const capture: ExpressionNode = { type: 'capture', body: [], line };
  let value = parser.parseFilter(capture);
  while (parser.stream.accept('|')) {
    value = parser.parseFilter(value);
  }
  capture.body = parser.parseBody('endapply');
  return { type: 'print', value, line };
}

function parseAutoescape(parser: TemplateParser, line: number): StatementNode {
  const setting = parser.stream.is('%}') ? constant('html', line) : parser.parseExpression();
  if (setting.type !== 'constant' || (typeof setting.value !== 'string' && typeof setting.value !== 'boolean')) {
    return parser.stream.fail('"autoescape" takes a strategy in quotes, or false.', line);
  }
  const strategy = setting.value === true ? 'html' : setting.value;
  return { type: 'autoescape', strategy, body: parser.parseBody('endautoescape'), line };
}

/** Keeps one branch, by whether a function, filter or test exists. The other is never compiled. */
function parseGuard(parser: TemplateParser): StatementNode[] {
  const { stream } = parser;
  const kind = (['function', 'filter', 'test'] as const).find((word) => stream.accept(word));
  const words = [kind ? stream.expectName() : stream.unexpected('"function", "filter" or "test"')];
  if (kind === 'test' && stream.current.type === 'name') {
    words.push(stream.next().value);
  }
  parser.closeTag();
  const { body, end } = parser.parseUntil('else', 'endguard');
  const otherwise = parseOtherwise(parser, end, 'endguard');
  return parser.registry.find(kind!, words.join(' ')) ? body : otherwise;
}

/** Types are notes for readers and tools, so they are checked for form and dropped. */
function parseTypes(parser: TemplateParser): void {
  const { stream } = parser;
  const hasBraces = stream.accept('{');
  while (!stream.is(hasBraces ? '}' : '%}')) {
    stream.expectName('the name of a variable');
    stream.accept('?');
    stream.expect(':');
    if (stream.current.type !== 'string') {
      stream.unexpected('a type in quotes');
    }
    stream.next();
    if (!stream.accept(',')) {
      break;
    }
  }
  if (hasBraces) {
    stream.expect('}');
  }
  parser.closeTag();
}

function parseDeprecated(parser: TemplateParser, line: number): StatementNode {
  let message = parser.parseExpression();
  while (parser.stream.is('package') || parser.stream.is('version')) {
    const label = constant(` (${parser.stream.next().value} `, line);
    parser.stream.expect('=');
    message = [message, label, parser.parseExpression(), constant(')', line)].reduce((left, right) => {
      return { type: 'binary', operator: '~', left, right, line };
    });
  }
  parser.closeTag();
  return { type: 'deprecated', message, line };
}

export const CONTROL_TAGS: readonly TwigTag[] = [
  { name: 'if', parse: parseIf },
  { name: 'for', parse: parseFor },
  { name: 'set', parse: parseSet },
  { name: 'do', parse: parseDo },
  { name: 'with', parse: parseWith },
  { name: 'apply', parse: parseApply },
  { name: 'autoescape', parse: parseAutoescape },
  { name: 'guard', parse: parseGuard },
  { name: 'types', parse: parseTypes },
  { name: 'deprecated', parse: parseDeprecated },
  { name: 'flush', parse: (parser) => parser.closeTag() },
];
