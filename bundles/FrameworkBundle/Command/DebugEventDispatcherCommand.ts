import { type Command, ConsoleError, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { EventDispatcher } from 'partita/event-dispatcher';
import { didYouMean } from 'partita/support';
import { FORMAT_OPTION, matchesSearch } from '../Console/formatting.ts';

export class DebugEventDispatcherCommand implements Command {
  static readonly definition = defineCommand({
    name: 'debug:event-dispatcher',
    description: 'Show the listeners of each event, in calling order',
    arguments: { event: { description: 'An event, or a part of its name' } },
    options: { format: FORMAT_OPTION },
  });

  constructor(private readonly dispatcher: EventDispatcher) {}

  execute({ event: search = '', format }: InputOf<typeof DebugEventDispatcherCommand>, io: ConsoleIO): void {
    const known = this.suggest();
    const names = known.includes(search) ? [search] : known.filter((name) => matchesSearch(name, search));
    if (search !== '' && names.length === 0) {
      throw new ConsoleError('command_failed', `Nothing listens to "${search}".${didYouMean(search, known)}`);
    }
    const all = this.dispatcher.describeListeners();
    const events = names.map((name) => {
      const listeners = all.filter(({ event }) => event === name);
      return [name, listeners.map(({ listener, priority }) => ({ listener, priority }))] as const;
    });
    if (format === 'json') {
      io.json(Object.fromEntries(events));
      return;
    }
    for (const [name, listeners] of events) {
      io.section(name);
      io.table(
        ['Order', 'Listener', 'Priority'],
        listeners.map(({ listener, priority }, position) => [position + 1, listener, priority]),
      );
    }
    if (events.length === 0) {
      io.writeln('No event has a listener.');
    }
  }

  suggest(): string[] {
    return [...new Set(this.dispatcher.describeListeners().map(({ event }) => event))].sort();
  }
}
