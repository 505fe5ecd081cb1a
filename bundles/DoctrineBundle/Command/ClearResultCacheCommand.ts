import { type Command, ConsoleError, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import { messageOf } from 'partita/support';
import type { ManagerRegistry } from '../ManagerRegistry.ts';

/** `^post_\d+$`, or with flags `/^post_/i`. */
function parsePattern(text: string): RegExp {
  const [, source = text, flags] = /^\/(.*)\/([a-z]*)$/s.exec(text) ?? [];
  try {
    return new RegExp(source, flags);
  } catch (error) {
    throw new ConsoleError('invalid_input', `--regex: ${messageOf(error)}.`);
  }
}

export class ClearResultCacheCommand implements Command {
  static readonly definition = defineCommand({
    name: 'doctrine:cache:clear-result',
    description: 'Remove cached query results: all, or those with some ids',
    options: {
      em: { description: 'The entity manager' },
      id: { list: true, description: 'The results with this id' },
      prefix: { list: true, description: 'The results whose id starts so' },
      suffix: { list: true, description: 'The results whose id ends so' },
      regex: { list: true, description: 'The results in whose id this regular expression is found' },
    },
  });

  constructor(private readonly registry: ManagerRegistry) {}

  async execute(
    { em, id, prefix, suffix, regex }: InputOf<typeof ClearResultCacheCommand>,
    io: ConsoleIO,
  ): Promise<void> {
    const cache = this.registry.getManager(em).resultCache;
    const patterns = regex.map(parsePattern);
    if (id.length + prefix.length + suffix.length + regex.length === 0) {
      await cache.clear();
      io.success('All cached results are removed.');
    }
    for (const one of id) {
      await cache.delete(one);
      io.success(`The results with the id "${one}" are removed.`);
    }
    const removals = [
      ...prefix.map((text) => [`starts with "${text}"`, () => cache.deleteByPrefix(text)] as const),
      ...suffix.map((text) => [`ends with "${text}"`, () => cache.deleteBySuffix(text)] as const),
      ...patterns.map((pattern) => [`matches ${pattern}`, () => cache.deleteByRegExp(pattern)] as const),
    ];
    for (const [condition, remove] of removals) {
      const count = await remove();
      io.success(`Removed ${count} ${count === 1 ? 'result' : 'results'} whose id ${condition}.`);
    }
  }
}
