import type { Kernel } from '../http-kernel/index.ts';
import { TestingError } from './TestingError.ts';

/** A service that a bundle may or may not have registered. `remedy` says how to get it. */
export async function serviceOf<T>(kernel: Kernel, id: string, remedy: string): Promise<T> {
  if (!kernel.container.has(id)) {
    throw new TestingError('missing_service', `This needs the service "${id}". ${remedy}`);
  }
  return kernel.container.get<T>(id);
}
