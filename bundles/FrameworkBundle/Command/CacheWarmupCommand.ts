import { type Command, type ConsoleIO, defineCommand } from 'partita/console';
import type { Kernel } from 'partita/http-kernel';

export class CacheWarmupCommand implements Command {
  static readonly definition = defineCommand({
    name: 'cache:warmup',
    description: 'Compile everything that would otherwise be compiled on first use',
  });

  constructor(private readonly kernel: Kernel) {}

  async execute(_input: object, io: ConsoleIO): Promise<void> {
    await this.kernel.warmUp();
    io.success(`The cache of "${this.kernel.environment}" (debug: ${this.kernel.debug}) is warmed up.`);
  }
}
