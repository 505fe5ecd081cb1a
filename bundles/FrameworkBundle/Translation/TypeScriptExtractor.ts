import { type Argument, type Expression, type Program, parseSync, Visitor } from 'oxc-parser';
import { lineFinder } from 'partita/support';
import { type MessageExtractorInterface, TranslationError, type UsedMessage } from 'partita/translation';

const FACTORIES = ['t', 'TranslatableMessage'];

/** Every text that an expression can be, as far as it is written out. */
function textsOf(node: Argument | undefined): string[] {
  switch (node?.type) {
    case 'Literal':
      return typeof node.value === 'string' ? [node.value] : [];
    case 'TemplateLiteral':
      return node.expressions.length === 0 ? [node.quasis[0]!.value.cooked ?? ''] : [];
    case 'ParenthesizedExpression':
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
      return textsOf(node.expression);
    case 'ConditionalExpression':
      return [...textsOf(node.consequent), ...textsOf(node.alternate)];
    case 'LogicalExpression':
      return [...textsOf(node.left), ...textsOf(node.right)];
    case 'BinaryExpression':
      return node.operator === '+'
        ? textsOf(node.left).flatMap((left) => textsOf(node.right).map((right) => left + right))
        : [];
    default:
      return [];
  }
}

function domainsOf(node: Argument | undefined): Array<string | undefined> {
  const isOmitted = node === undefined || (node.type === 'Identifier' && node.name === 'undefined');
  const texts = isOmitted ? ['messages'] : textsOf(node);
  return texts.length === 0 ? [undefined] : texts;
}

/** What `t` and `TranslatableMessage` are called in a module. Some other function named `t` does not count. */
function factoryNamesIn(program: Program): string[] {
  return program.body
    .flatMap((node) =>
      node.type === 'ImportDeclaration' && /^partita(\/translation)?$/.test(node.source.value) ? node.specifiers : [],
    )
    .filter(
      (item) => item.type === 'ImportSpecifier' && 'name' in item.imported && FACTORIES.includes(item.imported.name),
    )
    .map(({ local }) => local.name);
}

/** The `message` options in a decorator's arguments. */
function constraintMessagesIn(call: Expression): Argument[] {
  return (call.type === 'CallExpression' ? call.arguments : [])
    .flatMap((argument) => (argument.type === 'ObjectExpression' ? argument.properties : []))
    .flatMap((property) =>
      property.type === 'Property' && property.key.type === 'Identifier' && /^message$|Message$/.test(property.key.name)
        ? [property.value]
        : [],
    );
}

/** Finds `.trans()`, `t()`, `new TranslatableMessage()` and the messages of constraint decorators. */
export class TypeScriptExtractor implements MessageExtractorInterface {
  supports(file: string): boolean {
    return /\.m?[jt]s$/.test(file) && !/\.(d|test|spec)\.m?[jt]s$|[\\/]Resources[\\/]public[\\/]/.test(file);
  }

  extract(source: string, file: string): UsedMessage[] {
    const lineOf = lineFinder(source);
    const { program, errors } = parseSync(file, source);
    if (errors[0] !== undefined) {
      const location = { file, line: lineOf(errors[0].labels[0]?.start ?? 0) };
      throw new TranslationError('invalid_source', `Cannot look for messages here: ${errors[0].message}`, { location });
    }
    const used: UsedMessage[] = [];
    const add = (message: Argument | undefined, domains: Array<string | undefined>): void => {
      for (const id of textsOf(message)) {
        used.push(...domains.map((domain) => ({ id, domain, location: { file, line: lineOf(message!.start) } })));
      }
    };
    const factories = factoryNamesIn(program);
    const visitCall = ({
      callee,
      arguments: [message, , domain],
    }: {
      callee: Expression;
      arguments: Argument[];
    }): void => {
      const isTrans = callee.type === 'MemberExpression' && !callee.computed && callee.property.name === 'trans';
      if (isTrans || (callee.type === 'Identifier' && factories.includes(callee.name))) {
        add(message, domainsOf(domain));
      }
    };
    new Visitor({
      CallExpression: visitCall,
      NewExpression: visitCall,
      Decorator: ({ expression }) =>
        constraintMessagesIn(expression).forEach((message) => add(message, ['validators'])),
    }).visit(program);
    return used;
  }
}
