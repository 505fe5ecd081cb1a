import { dumpYaml } from 'partita/config';
import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { Kernel } from 'partita/http-kernel';
import { CONFIG_ARGUMENTS, findExtension, followPath, listExtensions } from '../Console/config/findExtension.ts';
import { toPlainData } from '../Console/inspection/toPlainData.ts';

export class DebugConfigCommand implements Command {
  static readonly definition = defineCommand({
    name: 'debug:config',
    description: "Show a bundle's config, merged from all files and with its defaults",
    arguments: CONFIG_ARGUMENTS,
    options: { format: { choices: ['txt', 'yaml', 'json'], default: 'txt', description: 'txt is YAML too' } },
  });

  constructor(private readonly kernel: Kernel) {}

  async execute({ name, path, format }: InputOf<typeof DebugConfigCommand>, io: ConsoleIO): Promise<void> {
    const container = await this.kernel.createContainerBuilder();
    if (name === undefined) {
      listExtensions(container, format, io);
      return;
    }
    const place = findExtension(container, name, path);
    await container.compile();
    const config = toPlainData(container.processedConfigs.get(place.alias));
    const { keys, node } = followPath(config, place, (value) => (typeof value === 'object' ? { ...value } : {}));
    if (format === 'json') {
      io.json(node);
    } else {
      io.write(dumpYaml(keys.reduceRight((inner, key) => ({ [key]: inner }), node)));
    }
  }

  async suggest(parameter: string): Promise<Iterable<string>> {
    return parameter === 'name' ? (await this.kernel.createContainerBuilder()).extensions.keys() : [];
  }
}
