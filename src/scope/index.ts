export { runInScope, Scope } from './Scope.ts';
export { Scoped } from './Scoped.ts';
/** @internal */
export { outsideScope } from './Scope.ts';
/** @internal */
export { takeForgottenCheck, watchCheck } from './watchCheck.ts';
