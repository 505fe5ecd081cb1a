import type { EntityName } from 'partita/mapping';
import type { EntityManager } from 'partita/orm';
import { Scoped } from 'partita/scope';
import { didYouMean } from 'partita/support';
import { DoctrineError } from '../DoctrineError.ts';

const running = new Scoped<References>('The references of fixtures');

/** The entities that the fixtures of one load have named. */
export class References {
  private readonly entities = new Map<string, object>();

  constructor(private readonly manager: EntityManager) {}

  static get current(): References {
    const references = running.peek();
    if (references === undefined) {
      throw new DoctrineError('invalid_fixture', 'References exist only while FixtureLoader loads the fixtures.');
    }
    return references;
  }

  /** Makes these the references of all fixtures that `work` loads. */
  use<T>(work: () => T): T {
    return running.run(this, work);
  }

  has(name: string): boolean {
    return this.entities.has(name);
  }

  add(name: string, entity: object): void {
    if (this.has(name)) {
      throw new DoctrineError(
        'invalid_fixture',
        `There is a reference "${name}" already. setReference() replaces one.`,
      );
    }
    this.set(name, entity);
  }

  set(name: string, entity: object): void {
    if (this.manager.metadata.ofInstance(entity) === undefined) {
      throw new DoctrineError(
        'invalid_fixture',
        `The reference "${name}" is no entity of the manager "${this.manager.name}".`,
      );
    }
    this.entities.set(name, entity);
  }

  get<T extends object>(name: string, type?: EntityName<T>): T {
    const { manager } = this;
    const entity = this.entities.get(name) as Record<string, unknown> | undefined;
    if (entity === undefined) {
      const hint = didYouMean(name, this.entities.keys()) || ' Name the fixture that adds it in getDependencies().';
      throw new DoctrineError('invalid_fixture', `There is no reference "${name}".${hint}`);
    }
    const { name: actual, parents, identifier } = manager.metadata.ofInstance(entity)!;
    const wanted = type === undefined ? actual : manager.metadata.get(type).name;
    if (wanted !== actual && !parents.includes(wanted)) {
      throw new DoctrineError('invalid_fixture', `The reference "${name}" is a ${actual}, not a ${wanted}.`);
    }
    if (manager.contains(entity) || identifier.some((property) => (entity[property] ?? null) === null)) {
      return entity as T;
    }
    // A fixture has cleared the manager.
    const id =
      identifier.length === 1
        ? entity[identifier[0]!]
        : Object.fromEntries(identifier.map((key) => [key, entity[key]]));
    return manager.getReference<T>(actual, id as object);
  }
}
