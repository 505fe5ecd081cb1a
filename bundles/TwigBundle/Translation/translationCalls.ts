import type { ExpressionNode, TwigNode } from 'partita/twig';

/** The filter that the `trans` and `transchoice` tags stand for. */
export const TAG_FILTER = '_trans_tag';

type Call = Extract<TwigNode, { type: 'filter' | 'function' }>;

/** Where the domain stands among the arguments of each call that translates. */
const DOMAIN_POSITIONS = new Map([
  ['filter trans', 1],
  ['filter transchoice', 2],
  [`filter ${TAG_FILTER}`, 1],
  ['function t', 2],
]);

function argumentOf(call: Call, name: string, position: number): ExpressionNode | undefined {
  return call.arguments.find((argument, index) => argument.name === name || (!argument.name && index === position))
    ?.value;
}

/** The parts of a node that translates, or undefined for any other node. */
export function translationCallOf(
  node: TwigNode,
): { call: Call; message: ExpressionNode | undefined; domain: ExpressionNode | undefined } | undefined {
  if (node.type !== 'filter' && node.type !== 'function') {
    return undefined;
  }
  const position = DOMAIN_POSITIONS.get(`${node.type} ${node.name}`);
  if (position === undefined) {
    return undefined;
  }
  const message = node.type === 'filter' ? node.input : argumentOf(node, 'message', 0);
  return { call: node, message, domain: argumentOf(node, 'domain', position) };
}
