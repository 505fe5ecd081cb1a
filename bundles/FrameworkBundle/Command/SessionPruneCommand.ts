import { type Command, type ConsoleIO, defineCommand } from 'partita/console';
import type { SessionManager } from 'partita/http-foundation';
import { count } from '../Console/formatting.ts';

export class SessionPruneCommand implements Command {
  static readonly definition = defineCommand({ name: 'session:prune', description: 'Remove expired sessions' });

  constructor(private readonly sessions: SessionManager) {}

  async execute(_input: object, io: ConsoleIO): Promise<void> {
    io.success(`Removed ${count(await this.sessions.collectGarbage(), 'expired session')}.`);
  }
}
