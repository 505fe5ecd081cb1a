import type { Command } from 'partita/console';
import type { RescueCommandsInterface } from 'partita/framework-bundle';
import { Bundle, type Kernel } from 'partita/http-kernel';
import type { SchemaInspector } from './Schema/SchemaInspector.ts';

/** Wires connections, entity managers and mappings into an application, under the config key `doctrine`. */
export class DoctrineBundle extends Bundle implements RescueCommandsInterface {
  override getDependencies(): readonly string[] {
    return ['FrameworkBundle'];
  }

  /** A fault in a mapping stops the boot while the cache is warmed, so validation goes on without the cache. */
  async getRescueCommands(kernel: Kernel): Promise<Command[]> {
    const { ValidateSchemaCommand } = await import('./Command/Schema/ValidateSchemaCommand.ts');
    const inspector = async (): Promise<SchemaInspector> => {
      await kernel.shutdown();
      await kernel.boot({ cache: false });
      return kernel.container.get<SchemaInspector>('doctrine.schema_inspector');
    };
    return [new ValidateSchemaCommand(inspector)];
  }
}
