import { ConsoleError, type ConsoleIO } from 'partita/console';
import type { ContainerBuilder } from 'partita/dependency-injection';
import { didYouMean } from 'partita/support';

/** The arguments of both config commands. */
export const CONFIG_ARGUMENTS = {
  name: { description: 'A top-level key such as "framework", or its bundle; without one, the keys are listed' },
  path: { description: 'Only the part below these keys, joined by dots' },
} as const;

function simplify(name: string): string {
  return name
    .replace(/(?<=.)Bundle$/, '')
    .replaceAll('_', '')
    .toLowerCase();
}

/** The extension's key and the path below it. `framework.logger` is read as `framework` and `logger`. */
export function findExtension(
  { extensions }: ContainerBuilder,
  name: string,
  path = '',
): { alias: string; path: string } {
  const [head = '', ...rest] = extensions.has(name) ? [name] : name.split('.');
  const aliases = [...extensions.keys()];
  const alias = extensions.has(head) ? head : aliases.find((alias) => simplify(alias) === simplify(head));
  if (alias === undefined) {
    const hint = didYouMean(head, aliases) || ` The keys are: ${aliases.join(', ')}.`;
    throw new ConsoleError('command_failed', `No bundle has the config key "${head}".${hint}`);
  }
  return { alias, path: [...rest, path].filter(Boolean).join('.') };
}

export function listExtensions({ extensions }: ContainerBuilder, format: string, io: ConsoleIO): void {
  const aliases = [...extensions.keys()].sort();
  if (format === 'json') {
    io.json(aliases);
  } else {
    io.writeln('Name one of these keys:');
    io.listing(aliases);
  }
}

/** Follows a dotted path, whose keys may have dots themselves. Returns the keys that it took and where it arrived. */
export function followPath<Node>(
  root: Node,
  { alias, path }: { alias: string; path: string },
  childrenOf: (node: Node, next: string) => Readonly<Record<string, Node>>,
): { keys: string[]; node: Node } {
  const keys = [alias];
  let node = root;
  for (let rest = path; rest !== '';) {
    const next = rest.split('.')[0]!;
    const children = childrenOf(node, next);
    const known = Object.keys(children);
    const [key] = known
      .filter((key) => `${rest}.`.startsWith(`${key}.`))
      .sort((left, right) => right.length - left.length);
    if (key === undefined) {
      const hint = didYouMean(next, known) || (known.length === 0 ? '' : ` It has: ${known.join(', ')}.`);
      throw new ConsoleError('command_failed', `"${keys.join('.')}" has no key "${next}".${hint}`);
    }
    keys.push(key);
    node = children[key]!;
    rest = rest.slice(key.length + 1);
  }
  return { keys, node };
}
