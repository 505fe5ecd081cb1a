import type { ClassInfo } from '../../reflection/index.ts';
import { didYouMean, type SourceLocation } from '../../support/index.ts';
import type { ClassMapping } from '../definition/ClassMapping.ts';
import { mappingUsesOf } from '../drivers/readDecorators.ts';
import {
  type ClassMetadata,
  type EntityListenerMetadata,
  LIFECYCLE_EVENTS,
  type LifecycleEvent,
} from '../metadata/ClassMetadata.ts';
import { type BuildContext, lineageOf } from './BuildContext.ts';

type Call = { readonly event: LifecycleEvent; readonly method: string };

function checkMethod(entity: ClassMapping, info: ClassInfo, { event, method }: Call, location: SourceLocation): void {
  if (info.complete && !info.methods.has(method)) {
    const hint = didYouMean(method, info.methods.keys());
    throw entity.error(`${event} calls ${info.shortName}.${method}(), which does not exist.${hint}`, location);
  }
}

function byEvent<T>(calls: ReadonlyArray<readonly [LifecycleEvent, T]>): Partial<Record<LifecycleEvent, T[]>> {
  const distinct = new Map(calls.map((call) => [JSON.stringify(call), call])).values();
  const groups = [...Map.groupBy(distinct, ([event]) => event)];
  return Object.fromEntries(groups.map(([event, group]) => [event, group.map(([, value]) => value)]));
}

export function buildCallbacks(entity: ClassMapping): ClassMetadata['callbacks'] {
  const callbacks = lineageOf(entity).flatMap((mapping) => mapping.callbacks);
  callbacks.forEach((callback) => checkMethod(entity, entity.info, callback, callback.location));
  return byEvent(callbacks.map(({ event, method }) => [event, method]));
}

export async function buildListeners(
  entity: ClassMapping,
  { classes }: BuildContext,
): Promise<ClassMetadata['listeners']> {
  const found: Array<[LifecycleEvent, EntityListenerMetadata]> = [];
  for (const attached of lineageOf(entity).flatMap((mapping) => mapping.listeners)) {
    const { location, methods } = attached;
    const info = classes.find(attached.listener, attached);
    const named = LIFECYCLE_EVENTS.flatMap((event) => (methods[event] ?? []).map((method) => ({ event, method })));
    const decorated = mappingUsesOf(await classes.load(info, location)).flatMap(({ event, member }) =>
      event && member ? [{ event, method: member }] : [],
    );
    const conventional = LIFECYCLE_EVENTS.filter((event) => info.methods.has(event));
    const calls = named.length > 0 ? named : [...decorated, ...conventional.map((event) => ({ event, method: event }))];
    if (calls.length === 0) {
      const fix = 'Name a method after an event, such as prePersist(), or decorate one.';
      throw entity.error(`its listener ${info.name} listens to nothing. ${fix}`, location);
    }
    for (const call of calls) {
      checkMethod(entity, info, call, location);
      found.push([call.event, { className: info.name, reference: info.reference!, method: call.method }]);
    }
  }
  return byEvent(found);
}
