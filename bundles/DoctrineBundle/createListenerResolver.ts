import type { ServiceLocator } from 'partita/dependency-injection';

/** Gives the entity manager the entity listeners that are services. It makes the others itself. */
export function createListenerResolver(
  listeners: ServiceLocator<object>,
): (className: string) => Promise<object> | undefined {
  return (className) => (listeners.has(className) ? Promise.resolve(listeners.get(className)) : undefined);
}
