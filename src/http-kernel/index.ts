export { Bundle } from './bundle/Bundle.ts';
export type { CacheWarmerInterface } from './CacheWarmerInterface.ts';
export type {
  ArgumentMetadata,
  ArgumentResolverInterface,
  ValueResolver,
} from './controller/ArgumentResolverInterface.ts';
export { MapAttribute, MapQueryParameter } from './controller/attributes.ts';
export type { ErrorPageRendererInterface } from './error/ErrorRenderer.ts';
export type { Problem } from './error/Problem.ts';
export {
  ControllerArgumentsEvent,
  ControllerEvent,
  ExceptionEvent,
  FinishRequestEvent,
  RequestEvent,
  ResponseEvent,
  TerminateEvent,
  ViewEvent,
} from './events.ts';
export { FragmentRenderer } from './FragmentRenderer.ts';
export type { MiddlewareInterface } from './host/ExpressHost.ts';
export type { HealthCheckInterface } from './host/HealthProbes.ts';
export type { HttpKernelInterface } from './HttpKernel.ts';
export { Kernel, type KernelOptions } from './Kernel.ts';
export { KernelError } from './KernelError.ts';

/** @internal */
export { type BundleMetadata, ResourceLocator } from './bundle/ResourceLocator.ts';
/** @internal */
export type { Action } from './controller/Action.ts';
/** @internal */
export { ControllerResolver } from './controller/ControllerResolver.ts';
/** @internal */
export { parseControllerName } from './controller/parseControllerName.ts';
/** @internal */
export { describeError, type ErrorDescription, findCaller } from './error/describeError.ts';
/** @internal */
export { ErrorListener } from './error/ErrorListener.ts';
/** @internal */
export { ErrorRenderer } from './error/ErrorRenderer.ts';
/** @internal */
export { type LoggedRecord, RequestLog } from './error/RequestLog.ts';
/** @internal */
export { bindServer, type ListenOptions } from './host/bindServer.ts';
/** @internal */
export { ExpressHost } from './host/ExpressHost.ts';
/** @internal */
export { HealthProbes } from './host/HealthProbes.ts';
/** @internal */
export type { RunningServer } from './host/listen.ts';
/** @internal */
export { RequestRunner } from './host/RequestRunner.ts';
/** @internal */
export { HttpKernel } from './HttpKernel.ts';
/** @internal */
export { RouterListener } from './RouterListener.ts';
