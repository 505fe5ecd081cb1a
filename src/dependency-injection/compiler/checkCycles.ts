import { formatLocation } from '../../support/index.ts';
import { ContainerError } from '../ContainerError.ts';
import type { ContainerPlan, ServicePlan, ValuePlan } from '../runtime/ContainerPlan.ts';
import { creationValuesOf, servicesIn, setupValuesOf, walkValues } from '../runtime/dependencies.ts';

type Edges = (service: ServicePlan) => string[];

/** Groups the services that can all reach each other (Tarjan's algorithm), and returns each one's group. */
function groupsOf(services: ContainerPlan['services'], edgesOf: Edges): Map<string, number> {
  const groups = new Map<string, number>();
  const order = new Map<string, number>();
  const stack: string[] = [];
  const visit = (id: string): number => {
    const own = order.size;
    let lowest = own;
    order.set(id, own);
    stack.push(id);
    for (const next of edgesOf(services[id]!).filter((next) => Object.hasOwn(services, next) && !groups.has(next))) {
      lowest = Math.min(lowest, order.get(next) ?? visit(next));
    }
    if (lowest === own) {
      stack.splice(stack.lastIndexOf(id)).forEach((member) => groups.set(member, own));
    }
    return lowest;
  };
  Object.keys(services).forEach((id) => order.has(id) || visit(id));
  return groups;
}

/** The shortest way from a service back to itself. */
function cycleThrough(start: string, services: ContainerPlan['services'], edgesOf: Edges): string[] {
  const paths = new Map([[start, [start]]]);
  for (const [id, path] of paths) {
    for (const next of Object.hasOwn(services, id) ? edgesOf(services[id]!) : []) {
      if (next === start) {
        return [...path, start];
      }
      paths.set(next, paths.get(next) ?? [...path, next]);
    }
  }
  return [start];
}

function cycleError(cycle: readonly string[], services: ContainerPlan['services'], advice: string): ContainerError {
  const places = cycle.slice(0, -1).flatMap((id) => {
    const { location } = services[id]!;
    return location === undefined ? [] : [`\n    ${id} is defined in ${formatLocation(location)}`];
  });
  const message = `Services need each other in a circle: ${cycle.join(' -> ')}. ${advice}${places.join('')}`;
  return new ContainerError('circular_service', message, { location: services[cycle[0]!]!.location });
}

/**
 * Refuses cycles that no order of construction can satisfy. In those that one can, it marks the collections
 * that must be lazy and the services whose calls must wait.
 */
export function checkCycles({ services }: ContainerPlan): void {
  const needs = (values: readonly ValuePlan[]): string[] =>
    servicesIn(values, 'now').filter((id) => !services[id]?.lazy);
  const creationEdges: Edges = (service) => needs(creationValuesOf(service));
  const allEdges: Edges = (service) => [...creationEdges(service), ...needs(setupValuesOf(service))];
  const each = (
    edgesOf: Edges,
    visit: (id: string, service: ServicePlan, leadsBack: (ids: string[]) => boolean, group: number) => void,
  ): void => {
    const groups = groupsOf(services, edgesOf);
    for (const [id, service] of Object.entries(services)) {
      visit(id, service, (ids) => ids.some((next) => groups.get(next) === groups.get(id)), groups.get(id)!);
    }
  };

  each(allEdges, (_id, service, leadsBack) => {
    walkValues([...creationValuesOf(service), ...setupValuesOf(service)], 'now', (value) => {
      if (value.type === 'iterator' && leadsBack(needs([value.items]))) {
        value.lazy = true;
      }
    });
  });

  // A service that is not shared, or is replaced by a clone, cannot be handed out before its calls are done.
  const strictEdges: Edges = (service) =>
    service.calls?.some((call) => call.returnsClone) ? allEdges(service) : creationEdges(service);
  each(strictEdges, (id, service, leadsBack) => {
    if (leadsBack(strictEdges(service))) {
      const advice = 'Break it: mark one of them "lazy: true", or inject one through "calls".';
      throw cycleError(cycleThrough(id, services, strictEdges), services, advice);
    }
  });
  const transientEdges: Edges = (service) => (service.transient ? allEdges(service) : []);
  each(transientEdges, (id, service, leadsBack) => {
    if (leadsBack(transientEdges(service))) {
      throw cycleError(
        cycleThrough(id, services, transientEdges),
        services,
        'None is shared, so it never ends. Share one.',
      );
    }
  });

  each(allEdges, (id, service, leadsBack, group) => {
    if (!leadsBack(allEdges(service))) {
      return;
    }
    if (service.async) {
      const advice = `"${id}" is made asynchronously, so "calls" cannot break it. Mark another of them "lazy: true".`;
      throw cycleError(cycleThrough(id, services, allEdges), services, advice);
    }
    service.cycle = group;
    service.deferSetup = leadsBack(needs(setupValuesOf(service))) || undefined;
  });
}
