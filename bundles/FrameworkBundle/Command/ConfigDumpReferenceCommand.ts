import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { Kernel } from 'partita/http-kernel';
import { type ConfigNode, describeSchema } from '../Console/config/describeSchema.ts';
import { dumpReference } from '../Console/config/dumpReference.ts';
import { CONFIG_ARGUMENTS, findExtension, followPath, listExtensions } from '../Console/config/findExtension.ts';
import { toPlainData } from '../Console/inspection/toPlainData.ts';

export class ConfigDumpReferenceCommand implements Command {
  static readonly definition = defineCommand({
    name: 'config:dump-reference',
    description: 'Show every config key of a bundle, with its default and meaning',
    arguments: CONFIG_ARGUMENTS,
    options: { format: { choices: ['yaml', 'json'], default: 'yaml', description: 'The output format' } },
  });

  constructor(private readonly kernel: Kernel) {}

  async execute({ name, path, format }: InputOf<typeof ConfigDumpReferenceCommand>, io: ConsoleIO): Promise<void> {
    const container = await this.kernel.createContainerBuilder();
    if (name === undefined) {
      listExtensions(container, format, io);
      return;
    }
    const place = findExtension(container, name, path);
    const { schema } = container.extensions.get(place.alias)!;
    const root: ConfigNode = schema
      ? describeSchema(schema)
      : { description: 'This bundle has no config keys.', accepts: ['a map'], keys: {} };
    const { keys, node } = followPath(root, place, ({ keys, entries }, next) => ({
      ...(entries && { [next]: entries }),
      ...keys,
    }));
    if (format === 'json') {
      io.json(toPlainData(node));
    } else {
      io.write(dumpReference(keys, node));
    }
  }

  async suggest(parameter: string): Promise<Iterable<string>> {
    return parameter === 'name' ? (await this.kernel.createContainerBuilder()).extensions.keys() : [];
  }
}
