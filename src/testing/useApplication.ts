import { aroundEach } from 'vitest';
import { Kernel, type KernelOptions } from '../http-kernel/index.ts';
import { TestApplication, type TestApplicationOptions } from './TestApplication.ts';

type KernelClass = new (options: KernelOptions) => Kernel;
type KernelFactory = (options: KernelOptions) => Kernel;

/**
 * Gives each test of the file, or of the `describe` block, a kernel in the environment `test`, a scope to use the
 * entity manager in, and a database that is rolled back afterwards.
 */
export function useApplication(
  kernel: KernelClass | KernelFactory,
  options: TestApplicationOptions = {},
): TestApplication {
  const isClass = kernel.prototype instanceof Kernel;
  const create = isClass ? (given: KernelOptions) => new (kernel as KernelClass)(given) : (kernel as KernelFactory);
  const application = new TestApplication(create, options);
  aroundEach((test) => application.runTest(test));
  return application;
}
