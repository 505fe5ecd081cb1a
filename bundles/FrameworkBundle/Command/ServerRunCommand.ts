import { once } from 'node:events';
import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { Kernel } from 'partita/http-kernel';

export class ServerRunCommand implements Command {
  static readonly definition = defineCommand({
    name: 'server:run',
    description: 'Serve the application until it is stopped',
    options: {
      host: { description: 'The address to listen on; by default HOST, or 127.0.0.1' },
      port: { type: 'integer', min: 0, description: 'The port to listen on; by default PORT, or 8000' },
    },
  });

  constructor(private readonly kernel: Kernel) {}

  async execute({ host, port }: InputOf<typeof ServerRunCommand>, io: ConsoleIO): Promise<void> {
    const server = await this.kernel.listen({ host, port });
    const { signal } = io;
    io.writeln(`Listening on ${server.url} (${this.kernel.environment})`);
    if (!signal.aborted) {
      await once(signal, 'abort');
    }
    await server.close();
  }
}
