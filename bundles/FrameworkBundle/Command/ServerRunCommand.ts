import { once } from 'node:events';
import { type Command, ConsoleError, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { Kernel } from 'partita/http-kernel';
import { consoleScript } from '../Server/consoleScript.ts';
import { serve } from '../Server/serve.ts';

export class ServerRunCommand implements Command {
  static readonly definition = defineCommand({
    name: 'server:run',
    description: 'Serve the application until it is stopped',
    options: {
      host: { description: 'The address to listen on; by default HOST, or 127.0.0.1' },
      port: { type: 'integer', min: 0, description: 'The port to listen on; by default PORT, or 8000' },
      workers: {
        type: 'integer',
        min: 1,
        max: 256,
        description: 'Serve from that many processes, and replace any that dies',
      },
      watch: { type: 'boolean', negatable: true, description: 'Restart when a file changes; by default in debug mode' },
    },
  });

  constructor(private readonly kernel: Kernel) {}

  async execute({ host, port, workers, watch }: InputOf<typeof ServerRunCommand>, io: ConsoleIO): Promise<number> {
    const { kernel } = this;
    const script = consoleScript.current;
    const address = { host: host ?? (kernel.env.HOST || undefined), port: port ?? (kernel.env.PORT || undefined) };
    const announce = (url: string, how = ''): void => io.writeln(`Listening on ${url} (${kernel.environment}${how})`);
    if (watch === true && (workers !== undefined || !kernel.debug)) {
      throw new ConsoleError('invalid_input', '--watch is for developing. It needs debug mode, and no --workers.');
    }
    if (script === undefined && (workers !== undefined || watch === true)) {
      throw new ConsoleError('invalid_input', '--workers and --watch start processes, so run them from app/console.');
    }

    if (script !== undefined && workers !== undefined) {
      const { WorkerPool } = await import('../Server/cluster/WorkerPool.ts');
      const how = `, ${workers} ${workers === 1 ? 'worker' : 'workers'}`;
      const output = {
        listening: (url: string) => announce(url, how),
        warn: (text: string) => io.stderr.writeln(text),
      };
      return (await new WorkerPool(workers, { script, ...address }, output).run(io.signal)) ? 0 : 1;
    }
    if (script !== undefined && (watch ?? kernel.debug)) {
      const { serveReloading } = await import('../Server/reload/serveReloading.ts');
      const output = {
        listening: (url: string) => announce(url, ', watching files'),
        reloading: () => io.writeln('A file has changed. Restarting.'),
      };
      await serveReloading(kernel, { script, ...address }, output, io.signal);
      return 0;
    }

    // Only a process that was started for this command is the command's to end.
    const server = await (script === undefined ? kernel.listen(address) : serve(kernel, address));
    const { signal } = io;
    announce(server.url);
    await (signal.aborted || once(signal, 'abort'));
    await ('stop' in server ? new Promise(server.stop) : server.close());
    return 0;
  }
}
