import type { Command } from 'partita/console';
import type { RescueCommandsInterface } from 'partita/framework-bundle';
import { Bundle, type Kernel } from 'partita/http-kernel';

/** Commands that write code. Register it for `dev`. */
export class MakerBundle extends Bundle implements RescueCommandsInterface {
  /** A missing entity stops the boot, so the commands that write entities do without one. */
  async getRescueCommands(kernel: Kernel): Promise<Command[]> {
    const { GenerateEntityCommand } = await import('./Command/GenerateEntityCommand.ts');
    const { GenerateEntitiesCommand } = await import('./Command/GenerateEntitiesCommand.ts');
    return [new GenerateEntityCommand(kernel), new GenerateEntitiesCommand(kernel)];
  }
}
