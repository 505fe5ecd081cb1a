import type { ServicePlan, ValuePlan } from './ContainerPlan.ts';

/**
 * How far to look: at what is made `now` with the owner, at all that must be ready to be made `synchronously`
 * afterwards, or at all that may `ever` be asked for.
 */
export type Reach = 'now' | 'synchronously' | 'ever';

function childrenOf(value: ValuePlan, reach: Reach): readonly ValuePlan[] {
  switch (value.type) {
    case 'list':
      return value.items;
    case 'object':
    case 'map':
      return value.entries.map(([, entry]) => entry);
    case 'iterator':
      return reach === 'now' && value.lazy ? [] : [value.items];
    case 'expression':
      return reach === 'now' ? [] : value.entries.map(([, entry]) => entry);
    case 'locator':
      return reach === 'ever' ? value.entries.map(([, entry]) => entry) : [];
    case 'closure':
      // A closure loads a service by itself; anything else in it must be ready when it is called.
      return reach === 'ever' || (reach === 'synchronously' && value.target.type !== 'service') ? [value.target] : [];
    default:
      return [];
  }
}

export function walkValues(values: readonly ValuePlan[], reach: Reach, visit: (value: ValuePlan) => void): void {
  for (const value of values) {
    visit(value);
    walkValues(childrenOf(value, reach), reach, visit);
  }
}

export function servicesIn(values: readonly ValuePlan[], reach: Reach): string[] {
  const ids: string[] = [];
  walkValues(values, reach, (value) => value.type === 'service' && ids.push(value.id));
  return ids;
}

export function creationValuesOf({ factory, arguments: values }: ServicePlan): readonly ValuePlan[] {
  return factory === undefined ? values : [factory.target, ...values];
}

export function setupValuesOf({ properties = [], calls = [], configurator }: ServicePlan): ValuePlan[] {
  return [
    ...properties.map(([, value]) => value),
    ...calls.flatMap((call) => call.arguments),
    ...(configurator === undefined ? [] : [configurator.target]),
  ];
}

export function valuesOf(service: ServicePlan): ValuePlan[] {
  return [...creationValuesOf(service), ...setupValuesOf(service)];
}
