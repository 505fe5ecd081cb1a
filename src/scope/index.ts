export { runInScope, Scope } from './Scope.ts';
export { Scoped, type ScopedOptions } from './Scoped.ts';
