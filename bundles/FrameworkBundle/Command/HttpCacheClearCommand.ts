import { Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { HttpCache } from 'partita/http-cache';

export class HttpCacheClearCommand implements Command {
  static readonly definition = defineCommand({
    name: 'cache:http:clear',
    description: 'Remove responses from the HTTP cache',
    arguments: { urls: { list: true, description: 'Only these absolute URLs' } },
    options: { tag: { list: true, description: 'Only the responses with this tag' } },
  });

  constructor(private readonly cache: HttpCache) {}

  async execute({ urls, tag: tags }: InputOf<typeof HttpCacheClearCommand>, io: ConsoleIO): Promise<number> {
    const { cache } = this;
    const named = [...urls.map((url) => cache.purge(url)), ...tags.map((tag) => cache.invalidateTags(tag))];
    if ((await Promise.all(named.length === 0 ? [cache.clear()] : named)).includes(false)) {
      io.error('The store of the cache did not confirm it. The log has the cause.');
      return Command.FAILURE;
    }
    io.success(named.length === 0 ? 'Cleared the HTTP cache.' : `Removed ${[...urls, ...tags].join(', ')}.`);
    return Command.SUCCESS;
  }
}
