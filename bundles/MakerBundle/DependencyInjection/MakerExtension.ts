import type { CommandSummary } from 'partita/console';
import { type ContainerBuilder, Extension, service, serviceLocator } from 'partita/dependency-injection';
import type { ClassReference } from 'partita/reflection';
import { GenerateBundleCommand } from '../Command/GenerateBundleCommand.ts';
import { GenerateCommandCommand } from '../Command/GenerateCommandCommand.ts';
import { GenerateControllerCommand } from '../Command/GenerateControllerCommand.ts';
import { GenerateFormCommand } from '../Command/GenerateFormCommand.ts';

/** The file of the command behind each name and alias. */
function commandFilesOf(container: ContainerBuilder): Record<string, string> {
  const commands = container.getDefinition('console.application').arguments.get(0) as ReadonlyArray<
    CommandSummary & { readonly class: ClassReference }
  >;
  return Object.fromEntries(
    commands.flatMap((one) => [one.name, ...one.aliases].map((name) => [name, one.class.file])),
  );
}

export class MakerExtension extends Extension {
  override async load(_config: unknown, container: ContainerBuilder): Promise<void> {
    container.register('console.command.generate_bundle', GenerateBundleCommand);
    container.register('console.command.generate_controller', GenerateControllerCommand);
    container.register('console.command.generate_form', GenerateFormCommand);
    const generator = container.register('console.command.generate_command', GenerateCommandCommand);
    container.addCompilerPass(() => void generator.setArgument('$takenNames', commandFilesOf(container)), -10_000);
    if (container.extensions.has('doctrine')) {
      await this.loadDoctrineCommands(container);
    }
  }

  private async loadDoctrineCommands(container: ContainerBuilder): Promise<void> {
    const { GenerateCrudCommand } = await import('../Command/GenerateCrudCommand.ts');
    const { GenerateEntitiesCommand } = await import('../Command/GenerateEntitiesCommand.ts');
    const { GenerateEntityCommand } = await import('../Command/GenerateEntityCommand.ts');
    const { ImportMappingCommand } = await import('../Command/ImportMappingCommand.ts');
    container.register('console.command.generate_crud', GenerateCrudCommand);
    container.register('console.command.doctrine_generate_entities', GenerateEntitiesCommand);
    container.register('console.command.doctrine_generate_entity', GenerateEntityCommand);
    const importer = container.register('console.command.doctrine_mapping_import', ImportMappingCommand);
    container.addCompilerPass(() => {
      const managers = Object.keys(container.getParameter<object>('doctrine.orm.mappings'));
      const locate = (suffix: string): ReturnType<typeof serviceLocator> =>
        serviceLocator(Object.fromEntries(managers.map((name) => [name, service(`doctrine.orm.${name}_${suffix}`)])));
      importer.setArgument('$loaders', locate('metadata.loader'));
      importer.setArgument('$namingStrategies', locate('naming_strategy'));
    });
  }
}
