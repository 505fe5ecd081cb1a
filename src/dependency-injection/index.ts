export { AsDecorator, Autoconfigure, Autowire, Exclude } from './attributes.ts';
export {
  type AutowireResolver,
  type CompilerPassInterface,
  ContainerBuilder,
  type ContainerBuilderOptions,
  type TaggedService,
} from './ContainerBuilder.ts';
export { ContainerError, type ContainerErrorCode } from './ContainerError.ts';
export { Definition, type TagAttributes } from './Definition.ts';
export { Extension } from './Extension.ts';
/** @internal */
export { configJsonSchema } from './loader/configJsonSchema.ts';
export { Container } from './runtime/Container.ts';
export type { ContainerPlan } from './runtime/ContainerPlan.ts';
export { ServiceLocator } from './runtime/ServiceLocator.ts';
export {
  classValue,
  expression,
  methodArgument,
  param,
  Reference,
  service,
  serviceClosure,
  type ServiceId,
  serviceLocator,
  taggedIterator,
  taggedLocator,
} from './values.ts';
