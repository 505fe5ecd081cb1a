export { Bundle } from './bundle/Bundle.ts';
export { type BundleMetadata, ResourceLocator } from './bundle/ResourceLocator.ts';
export type { CacheWarmerInterface } from './CacheWarmerInterface.ts';
export { Kernel, type KernelOptions } from './Kernel.ts';
export { KernelError } from './KernelError.ts';
