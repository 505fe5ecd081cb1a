import type { ClassReference } from '../../reflection/index.ts';
import type { SourceLocation } from '../../support/index.ts';

export type ValuePlan =
  | { readonly type: 'data'; readonly value: unknown }
  | { readonly type: 'undefined' }
  | { readonly type: 'env' | 'number' | 'bigint' | 'date'; readonly text: string }
  | { readonly type: 'regexp'; readonly source: string; readonly flags: string }
  | { readonly type: 'import'; readonly reference: ClassReference }
  | {
      readonly type: 'service';
      readonly id: string;
      readonly mayBeUnset?: boolean | undefined;
      readonly deprecated?: string | undefined;
    }
  | { readonly type: 'existing'; readonly id: string }
  | { readonly type: 'list'; readonly items: readonly ValuePlan[] }
  | { readonly type: 'object' | 'map' | 'locator'; readonly entries: ReadonlyArray<readonly [string, ValuePlan]> }
  | { readonly type: 'iterator'; readonly items: ValuePlan; lazy?: boolean }
  | { readonly type: 'closure'; readonly target: ValuePlan; readonly isAttempt?: boolean | undefined }
  | {
      readonly type: 'expression';
      readonly source: string;
      readonly entries: ReadonlyArray<readonly [string, ValuePlan]>;
    };

export interface CallablePlan {
  readonly target: ValuePlan;
  readonly method?: string | undefined;
}

export interface CallPlan {
  readonly method: string;
  readonly arguments: readonly ValuePlan[];
  readonly returnsClone?: boolean | undefined;
}

export interface ServicePlan {
  readonly class?: ClassReference | undefined;
  readonly className?: string | undefined;
  readonly location?: SourceLocation | undefined;
  readonly factory?: CallablePlan | undefined;
  readonly arguments: readonly ValuePlan[];
  readonly properties?: ReadonlyArray<readonly [string, ValuePlan]>;
  readonly calls?: readonly CallPlan[];
  readonly configurator?: CallablePlan | undefined;
  readonly dispose?: string | undefined;
  readonly deprecated?: string | undefined;
  readonly public?: boolean | undefined;
  readonly transient?: boolean | undefined;
  readonly lazy?: boolean | undefined;
  readonly synthetic?: boolean | undefined;
  readonly async?: boolean | undefined;
  /** The number of the cycle that it is in, if it is in one. */
  cycle?: number | undefined;
  /** Whether its properties and calls wait until its cycle is constructed. */
  deferSetup?: boolean | undefined;
}

/** @internal A compiled container, as JSON. Its shape belongs to one version of the framework, and is no promise. */
export interface ContainerPlan {
  readonly parameters: Record<string, ValuePlan>;
  readonly services: Record<string, ServicePlan>;
  readonly aliases: Record<
    string,
    { readonly target: string; readonly public: boolean; readonly class?: ClassReference | undefined }
  >;
  readonly exposePrivate: boolean;
  /** Private services that nothing uses. */
  removed?: string[];
  /** Why each unused service could not be made, for tests that ask for it. */
  unusable?: Record<string, string>;
}
