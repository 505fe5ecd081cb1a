import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { Kernel } from 'partita/http-kernel';

export class CacheClearCommand implements Command {
  static readonly definition = defineCommand({
    name: 'cache:clear',
    description: 'Replace the compiled cache with a new one',
    options: { warmup: { type: 'boolean', default: true, description: 'Also compile what could wait for first use' } },
    help:
      'The new cache is built beside the old one and swapped in at once, so running processes go on working.\n' +
      'If the build fails, the old cache stays.',
  });

  constructor(private readonly kernel: Kernel) {}

  async execute({ warmup }: InputOf<typeof CacheClearCommand>, io: ConsoleIO): Promise<void> {
    const { environment, debug } = this.kernel;
    await this.kernel.clearCache({ warmUp: warmup });
    io.success(`The cache of "${environment}" (debug: ${debug}) is cleared${warmup ? ' and warmed up' : ''}.`);
  }
}
