import type { Request } from '../../http-foundation/index.ts';
import { type Attribute, attributesOf, type AttributeUse, type Class } from '../../reflection/index.ts';
import { isThenable, type MaybePromise, type SourceLocation } from '../../support/index.ts';
import type { ValueResolver } from './ArgumentResolverInterface.ts';

export interface ActionParts {
  readonly name: string;
  readonly location?: SourceLocation | undefined;
  readonly target?: { readonly controller: Class; readonly method: string } | undefined;
  readonly parameters: ReadonlyMap<string, ValueResolver>;
  readonly call: (values: readonly unknown[]) => unknown;
}

/** A method of a controller, ready to be called. There is one per method, so it can be the key of a `WeakMap`. */
export class Action {
  /** `App\Controller\PostController::show` */
  readonly name: string;
  readonly location: SourceLocation | undefined;
  readonly parameterNames: readonly string[];
  /** @internal */
  readonly call: ActionParts['call'];
  private readonly resolvers: readonly ValueResolver[];
  private readonly uses: readonly AttributeUse[];

  /** @internal */
  constructor({ name, location, target, parameters, call }: ActionParts) {
    this.name = name;
    this.location = location;
    this.parameterNames = [...parameters.keys()];
    this.resolvers = [...parameters.values()];
    this.call = call;
    const uses =
      target === undefined ? [] : attributesOf(target.controller).filter((use) => use.parameter === undefined);
    this.uses = [
      ...uses.filter((use) => use.member === undefined),
      ...uses.filter((use) => use.member === target?.method),
    ];
  }

  /** The values of a decorator on the class, and then on the method, inherited ones included. */
  attributes<Value>(attribute: Attribute<Value>): Value[] {
    const values: Value[] = [];
    for (const use of this.uses) {
      if (use.attribute === attribute) {
        values.push(use.value as Value);
      }
    }
    return values;
  }

  /** @internal Each value takes the place of its resolver in a copy of the list, which so never has to grow. */
  resolveArguments(request: Request, values: unknown[] = [...this.resolvers], start = 0): MaybePromise<unknown[]> {
    for (let position = start; position < values.length; position++) {
      values[position] = this.resolvers[position]!(request);
      if (isThenable(values[position])) {
        return this.resolveAfter(request, values, position);
      }
    }
    return values;
  }

  private async resolveAfter(request: Request, values: unknown[], position: number): Promise<unknown[]> {
    values[position] = await values[position];
    return this.resolveArguments(request, values, position + 1);
  }
}
