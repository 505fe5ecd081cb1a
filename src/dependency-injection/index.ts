export { AsDecorator, Autoconfigure, Autowire, Exclude } from './attributes.ts';
export { type CompilerPassInterface, ContainerBuilder } from './ContainerBuilder.ts';
export { ContainerError } from './ContainerError.ts';
export { Definition } from './Definition.ts';
export { Extension } from './Extension.ts';
export { Container } from './runtime/Container.ts';
export { ServiceLocator } from './runtime/ServiceLocator.ts';
export {
  classValue,
  expression,
  param,
  Reference,
  service,
  serviceClosure,
  serviceLocator,
  taggedIterator,
  taggedLocator,
} from './values.ts';

/** @internal */
export type { TaggedService } from './ContainerBuilder.ts';
/** @internal */
export { configJsonSchema } from './loader/configJsonSchema.ts';
/** @internal */
export type { ContainerPlan } from './runtime/ContainerPlan.ts';
/** @internal */
export { methodArgument } from './values.ts';
