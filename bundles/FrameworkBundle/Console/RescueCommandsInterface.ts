import type { Command } from 'partita/console';
import type { Kernel } from 'partita/http-kernel';
import type { MaybePromise } from 'partita/support';

/** A bundle with commands that can run when the kernel does not boot, since they mend what stops it. */
export interface RescueCommandsInterface {
  /** Called after the boot has failed. The kernel has its bundles, and no container. */
  getRescueCommands(kernel: Kernel): MaybePromise<readonly Command[]>;
}
