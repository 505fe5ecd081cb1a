export { Bundle } from './bundle/Bundle.ts';
export { type BundleMetadata, ResourceLocator } from './bundle/ResourceLocator.ts';
export type { CacheWarmerInterface } from './CacheWarmerInterface.ts';
export type { Action } from './controller/Action.ts';
export type {
  ArgumentMetadata,
  ArgumentResolverInterface,
  ValueResolver,
} from './controller/ArgumentResolverInterface.ts';
export { MapAttribute, MapQueryParameter } from './controller/attributes.ts';
export { type ControllerDescription, ControllerResolver } from './controller/ControllerResolver.ts';
export { parseControllerName } from './controller/parseControllerName.ts';
/** @internal */
export { describeError, type ErrorDescription, findCaller } from './error/describeError.ts';
export { ErrorListener } from './error/ErrorListener.ts';
export { type ErrorPageRendererInterface, ErrorRenderer } from './error/ErrorRenderer.ts';
export type { Problem } from './error/Problem.ts';
export { type LoggedRecord, RequestLog } from './error/RequestLog.ts';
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
export { bindServer, type ListenOptions } from './host/bindServer.ts';
export { ExpressHost, type MiddlewareInterface } from './host/ExpressHost.ts';
export { type HealthCheckInterface, HealthProbes } from './host/HealthProbes.ts';
export type { RunningServer } from './host/listen.ts';
export { RequestRunner } from './host/RequestRunner.ts';
export { HttpKernel, type HttpKernelInterface } from './HttpKernel.ts';
export { Kernel, type KernelOptions } from './Kernel.ts';
export { KernelError } from './KernelError.ts';
export { RouterListener } from './RouterListener.ts';
