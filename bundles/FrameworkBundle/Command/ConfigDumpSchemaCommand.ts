import { type Command, type ConsoleIO, defineCommand } from 'partita/console';
import { configJsonSchema } from 'partita/dependency-injection';
import type { Kernel } from 'partita/http-kernel';

export class ConfigDumpSchemaCommand implements Command {
  static readonly definition = defineCommand({
    name: 'config:dump-schema',
    description: 'Print a JSON Schema of the config files, for editors and checks',
  });

  constructor(private readonly kernel: Kernel) {}

  async execute(_input: unknown, io: ConsoleIO): Promise<void> {
    io.json(await configJsonSchema((await this.kernel.createContainerBuilder()).extensions));
  }
}
