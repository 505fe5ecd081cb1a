import type { Request } from '../../http-foundation/index.ts';
import type { Attribute, ParameterInfo } from '../../reflection/index.ts';
import type { MaybePromise } from '../../support/index.ts';

/** Gives one argument's value for a request, or a promise of it. */
export type ValueResolver = (request: Request) => unknown;

/** A parameter of a controller's method. */
export interface ArgumentMetadata extends ParameterInfo {
  /** `App\Controller\PostController::show` */
  readonly action: string;
  /** The value of a decorator on the parameter. */
  attribute<Value>(attribute: Attribute<Value>): Value | undefined;
}

/** Fills controller arguments. Services that implement it are asked before the built-in rules, by `priority`. */
export interface ArgumentResolverInterface {
  /** Asked once for each parameter, not for each request. Undefined leaves the parameter to the next resolver. */
  resolverFor(argument: ArgumentMetadata): MaybePromise<ValueResolver | undefined>;
}
