import { SchemaTool } from 'partita/orm';
import { runInScope, Scope } from 'partita/scope';
import { didYouMean } from 'partita/support';
import { DoctrineError } from '../DoctrineError.ts';
import type { ManagerRegistry } from '../ManagerRegistry.ts';
import type { Fixture } from './Fixture.ts';
import { References } from './References.ts';

export interface FixtureSelection {
  readonly entityManager?: string | undefined;
  /** Groups or class names. By default, all fixtures of the manager. */
  readonly groups?: readonly string[];
}

export interface FixtureOptions extends FixtureSelection {
  /** Keeps the rows that are there. */
  readonly append?: boolean;
  /** The tables that keep their rows. */
  readonly except?: readonly string[];
  /** Has generated ids start at the beginning again. */
  readonly resetIds?: boolean;
  readonly onLoad?: (name: string) => void;
}

const nameOf = (fixture: Fixture): string => fixture.constructor.name;

function refuse(message: string): never {
  throw new DoctrineError('invalid_fixture', message);
}

/** Loads the fixtures of the application. It is the service `doctrine.fixtures.loader`. */
export class FixtureLoader {
  constructor(
    private readonly fixtures: readonly Fixture[],
    private readonly registry: ManagerRegistry,
  ) {}

  /** @internal The fixtures that would be loaded, each after those that it depends on. */
  select({ entityManager, groups = [] }: FixtureSelection = {}): Fixture[] {
    const manager = this.registry.getManager(entityManager);
    const own = this.fixtures.filter((fixture) => this.registry.getManager(fixture.entityManager) === manager);
    if (own.length === 0) {
      refuse(`The entity manager "${manager.name}" has no fixtures. A fixture is a service that extends Fixture.`);
    }
    const groupsOf = (fixture: Fixture): string[] => [...fixture.groups, nameOf(fixture)];
    const known = [...new Set(own.flatMap(groupsOf))];
    for (const group of groups.filter((name) => !known.includes(name))) {
      refuse(`No fixture is in the group "${group}".${didYouMean(group, known) || ` There are: ${known.join(', ')}.`}`);
    }
    const sorted = new Set<Fixture>();
    const visit = (fixture: Fixture, path: readonly Fixture[]): void => {
      if (path.includes(fixture)) {
        refuse(`Fixtures depend on each other in a circle: ${[...path, fixture].map(nameOf).join(' -> ')}.`);
      }
      for (const type of sorted.has(fixture) ? [] : fixture.getDependencies()) {
        const dependency =
          own.find((other) => other.constructor === type) ??
          own.find((other) => other instanceof type) ??
          refuse(
            `${nameOf(fixture)} depends on ${type.name}, which is no fixture service of the manager "${manager.name}".`,
          );
        visit(dependency, [...path, fixture]);
      }
      sorted.add(fixture);
    };
    for (const fixture of own) {
      if (groups.length === 0 || groupsOf(fixture).some((group) => groups.includes(group))) {
        visit(fixture, []);
      }
    }
    return [...sorted];
  }

  /** Empties the mapped tables and loads the fixtures, in one transaction. */
  async load(options: FixtureOptions = {}): Promise<void> {
    if (Scope.current === undefined) {
      return runInScope(() => this.load(options));
    }
    const fixtures = this.select(options);
    const manager = this.registry.getManager(options.entityManager);
    const purge = async (): Promise<void> => {
      await new SchemaTool(manager).purge(options);
      manager.clear();
    };
    // Resetting ids commits on MySQL, so there it has to come before the transaction.
    const purgesFirst = options.resetIds === true && manager.connection.platform.name === 'mysql';
    if (!options.append && purgesFirst) {
      await purge();
    }
    await new References(manager).use(() =>
      manager.transactional(async () => {
        if (!options.append && !purgesFirst) {
          await purge();
        }
        for (const fixture of fixtures) {
          options.onLoad?.(nameOf(fixture));
          await fixture.load(manager);
          await manager.flush();
        }
      }),
    );
  }
}
