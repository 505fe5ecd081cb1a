import { PartitaError } from '../support/index.ts';

/** The kernel or one of its bundles is set up wrongly. */
export class KernelError extends PartitaError<
  'invalid_kernel' | 'invalid_bundle' | 'resource_not_found' | 'invalid_controller'
> {}
