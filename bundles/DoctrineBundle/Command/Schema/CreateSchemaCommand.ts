import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { ManagerRegistry } from '../../ManagerRegistry.ts';

export class CreateSchemaCommand implements Command {
  static readonly definition = defineCommand({
    name: 'doctrine:schema:create',
    description: 'Create the tables of the mapped entities',
    options: { em: { description: 'The entity manager' } },
  });

  constructor(private readonly registry: ManagerRegistry) {}

  async execute({ em }: InputOf<typeof CreateSchemaCommand>, io: ConsoleIO): Promise<void> {
    const native = await this.registry.getManager(em).native();
    await native.getPlatform().getSchemaGenerator(native.getDriver(), native).create();
    io.success('The schema is created.');
  }
}
