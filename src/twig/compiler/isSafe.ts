import type { Registry } from '../extension/Registry.ts';
import type { ExpressionNode, NodeOf } from '../syntax/nodes.ts';

function strategiesOf(node: NodeOf<'filter' | 'function'>, registry: Registry): readonly unknown[] {
  if (node.type === 'function' || (node.name !== 'escape' && node.name !== 'e')) {
    return registry.find(node.type, node.name)?.callable.options.isSafe ?? [];
  }
  const strategy = node.arguments.find(({ name }) => name === undefined || name === 'strategy')?.value;
  if (strategy === undefined) {
    return ['html'];
  }
  return strategy.type === 'constant' ? [strategy.value] : [];
}

/** Whether an expression needs no escaping. This is decided by how it is written, never by its value. */
export function isSafe(node: ExpressionNode, strategy: string, registry: Registry): boolean {
  switch (node.type) {
    case 'constant':
    case 'macroCall':
    case 'capture':
      return true;
    case 'conditional':
      return isSafe(node.whenTrue ?? node.test, strategy, registry) && isSafe(node.whenFalse, strategy, registry);
    case 'binary':
      return node.operator === '??' && isSafe(node.left, strategy, registry) && isSafe(node.right, strategy, registry);
    case 'filter':
    case 'function':
      return strategiesOf(node, registry).some(
        (safe) => safe === 'all' || safe === strategy || (safe === 'html_attr' && strategy === 'html'),
      );
    default:
      return false;
  }
}
