import { KernelError } from '../KernelError.ts';
import { Bundle } from './Bundle.ts';

function invalid(message: string): KernelError {
  return new KernelError('invalid_bundle', message);
}

function indexByName(bundles: readonly Bundle[]): Map<string, Bundle> {
  const byName = new Map<string, Bundle>();
  for (const bundle of bundles) {
    if (!(bundle instanceof Bundle)) {
      const name = typeof bundle === 'function' ? (bundle as () => void).name : 'SomeBundle';
      throw invalid(`registerBundles() must return instances of classes that extend Bundle. Write "new ${name}()".`);
    }
    if (byName.has(bundle.name)) {
      throw invalid(`Two bundles are called ${bundle.name}. Register it once, or rename one of the classes.`);
    }
    byName.set(bundle.name, bundle);
  }
  for (const bundle of byName.values()) {
    for (const dependency of bundle.getDependencies()) {
      if (typeof dependency !== 'string' && ![...byName.values()].some((other) => other instanceof dependency)) {
        const added = new dependency();
        byName.set(added.name, added);
      }
    }
  }
  return byName;
}

/** The bundles in their registered order, but each after its parent and its dependencies. */
export function orderBundles(registered: readonly Bundle[]): Bundle[] {
  const byName = indexByName(registered);
  const ordered = new Set<Bundle>();
  const visit = (bundle: Bundle, path: readonly string[]): void => {
    if (path.includes(bundle.name)) {
      throw invalid(
        `Bundles need each other in a circle: ${[...path, bundle.name].join(' -> ')}. Remove one dependency.`,
      );
    }
    for (const needed of ordered.has(bundle) ? [] : [bundle.getParent() ?? [], bundle.getDependencies()].flat()) {
      const other =
        typeof needed === 'string' ? byName.get(needed) : [...byName.values()].find((found) => found instanceof needed);
      if (other === undefined) {
        const meant = `${String(needed)}Bundle`;
        const fix = byName.has(meant)
          ? `Write its full name, ${meant}.`
          : `Add "new ${String(needed)}()" to registerBundles().`;
        throw invalid(`${bundle.name} needs ${String(needed)}, which is not registered. ${fix}`);
      }
      visit(other, [...path, bundle.name]);
    }
    ordered.add(bundle);
  };
  byName.forEach((bundle) => visit(bundle, []));

  for (const [parent, children] of Map.groupBy(ordered, (bundle) => bundle.getParent())) {
    if (parent !== undefined && children.length > 1) {
      const [first, second] = children.map(({ name }) => name);
      throw invalid(`${first} and ${second} both have the parent ${parent}. Make ${first} the parent of ${second}.`);
    }
  }
  return [...ordered];
}
