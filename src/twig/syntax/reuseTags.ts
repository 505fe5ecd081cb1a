import type { TwigTag } from '../extension/TwigExtensionInterface.ts';
import { parseSeveral } from './controlTags.ts';
import { MacroScopes } from './MacroScopes.ts';
import type { NodeOf, StatementNode } from './nodes.ts';
import type { TemplateParser } from './TemplateParser.ts';

function parseExtends(parser: TemplateParser, line: number): StatementNode {
  if (parser.macros.isLocal) {
    parser.stream.fail('"extends" cannot stand in a block or a macro. Move it to the top of the template.', line);
  }
  const template = parser.parseExpression();
  parser.closeTag();
  return { type: 'extends', template, line };
}

function parseBlock(parser: TemplateParser, line: number): StatementNode {
  const name = parser.stream.expectName('the name of the block');
  const body = parser.macros.within((): StatementNode[] => {
    if (parser.stream.is('%}')) {
      return parser.parseBody('endblock', name);
    }
    const value = parser.parseExpression();
    parser.closeTag();
    return [{ type: 'print', value, line }];
  });
  return { type: 'block', name, body, line };
}

function parseAliases(parser: TemplateParser): Array<[string, string]> {
  return parseSeveral(parser, () => {
    const name = parser.stream.expectName();
    return [name, parser.stream.accept('as') ? parser.stream.expectName() : name];
  });
}

function parseUse(parser: TemplateParser, line: number): StatementNode {
  const template = parser.parseExpression();
  if (template.type !== 'constant' || typeof template.value !== 'string') {
    parser.stream.fail('"use" takes the name of a template in quotes, and no expression.', line);
  }
  const aliases = parser.stream.accept('with') ? parseAliases(parser) : [];
  parser.closeTag();
  return { type: 'use', template, aliases, line };
}

function parseInclusion(parser: TemplateParser): Pick<NodeOf<'include'>, 'variables' | 'only' | 'ignoreMissing'> {
  const { stream } = parser;
  const ignoreMissing = stream.accept('ignore');
  if (ignoreMissing) {
    stream.expect('missing');
  }
  const variables = stream.accept('with') ? parser.parseExpression() : null;
  return { ignoreMissing, variables, only: stream.accept('only') };
}

function parseInclude(parser: TemplateParser, line: number): StatementNode {
  const template = parser.parseExpression();
  const inclusion = parseInclusion(parser);
  parser.closeTag();
  return { type: 'include', template, ...inclusion, line };
}

function parseEmbed(parser: TemplateParser, line: number): StatementNode {
  const parent: StatementNode = { type: 'extends', template: parser.parseExpression(), line };
  const inclusion = parseInclusion(parser);
  const outer = parser.macros;
  parser.macros = new MacroScopes();
  const body = [parent, ...parser.parseBody('endembed')];
  parser.macros = outer;
  return { type: 'embed', embedded: { type: 'template', name: parser.origin.name, body, line }, ...inclusion, line };
}

function parseMacro(parser: TemplateParser, line: number): StatementNode {
  const { stream } = parser;
  const name = stream.expectName('the name of the macro');
  const parameters: NodeOf<'macro'>['parameters'] = [];
  stream.expect('(', 'before the arguments');
  while (!stream.accept(')')) {
    const parameter = parser.parseTarget();
    if (parameter === 'varargs' || parameters.some((known) => known.name === parameter)) {
      stream.fail(`The macro "${name}" has an argument "${parameter}" already. Choose another name.`, line);
    }
    const fallback = stream.accept('=') || stream.accept(':') ? parser.parseExpression() : null;
    parameters.push({ name: parameter, fallback });
    if (!stream.accept(',') && !stream.is(')')) {
      stream.unexpected('"," or ")"');
    }
  }
  return {
    type: 'macro',
    name,
    parameters,
    body: parser.macros.within(() => parser.parseBody('endmacro', name)),
    line,
  };
}

function parseImport(parser: TemplateParser, line: number): StatementNode {
  const template = parser.parseExpression();
  parser.stream.expect('as');
  const alias = parser.parseTarget();
  parser.closeTag();
  return { type: 'import', template, as: parser.macros.importTemplate(template, alias), line };
}

function parseFrom(parser: TemplateParser, line: number): StatementNode {
  const template = parser.parseExpression();
  parser.stream.expect('import');
  const names = parseAliases(parser);
  parser.closeTag();
  return { type: 'import', template, as: parser.macros.importMacros(template, names), line };
}

export const REUSE_TAGS: readonly TwigTag[] = [
  { name: 'extends', parse: parseExtends },
  { name: 'block', parse: parseBlock },
  { name: 'use', parse: parseUse },
  { name: 'include', parse: parseInclude },
  { name: 'embed', parse: parseEmbed },
  { name: 'macro', parse: parseMacro },
  { name: 'import', parse: parseImport },
  { name: 'from', parse: parseFrom },
];
