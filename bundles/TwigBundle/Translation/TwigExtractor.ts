import type { MessageExtractorInterface, UsedMessage } from 'partita/translation';
import { Environment, type ExpressionNode, walk } from 'partita/twig';
import { translationCallOf } from './translationCalls.ts';

/** Every text that an expression can be, as far as it is written out. */
function textsOf(node: ExpressionNode | undefined): string[] {
  switch (node?.type) {
    case 'constant':
      return typeof node.value === 'string' ? [node.value] : [];
    case 'conditional':
      return [...textsOf(node.whenTrue ?? node.test), ...textsOf(node.whenFalse)];
    case 'filter':
      return node.name === 'default' ? [...textsOf(node.input), ...textsOf(node.arguments[0]?.value)] : [];
    case 'binary': {
      const [left, right] = [textsOf(node.left), textsOf(node.right)];
      if (node.operator === '~') {
        return left.flatMap((start) => right.map((end) => start + end));
      }
      return node.operator === '??' ? [...left, ...right] : [];
    }
    default:
      return [];
  }
}

/** Finds the messages of the `trans` and `transchoice` tags and filters, and of `t()`. */
export class TwigExtractor implements MessageExtractorInterface {
  constructor(private readonly twig: Environment) {}

  supports(file: string): boolean {
    return file.endsWith('.twig');
  }

  extract(source: string, file: string): UsedMessage[] {
    const used: UsedMessage[] = [];
    walk(this.twig.parse(source, { name: file, file }), (node) => {
      const { message, domain } = translationCallOf(node) ?? {};
      const isOmitted = domain === undefined || (domain.type === 'constant' && domain.value === null);
      const domains = isOmitted ? ['messages'] : textsOf(domain);
      for (const id of textsOf(message)) {
        const location = { file, line: node.line };
        used.push(...(domains.length === 0 ? [undefined] : domains).map((name) => ({ id, domain: name, location })));
      }
    });
    return used;
  }
}
