import type { ClassMetadata } from 'partita/mapping';
import type { LifecycleEventArgs, PreUpdateEventArgs } from 'partita/orm';
import { DoctrineError } from '../../DoctrineError.ts';
import type { StampSettings } from '../decorators.ts';
import { extensionsOf } from '../extensionsOf.ts';
import { now } from '../now.ts';
import type { BlameProviderInterface } from './BlameProviderInterface.ts';

type Entity = Record<string, unknown>;

function hasWatchedValue(entity: Entity, { field, value }: Extract<StampSettings, { on: 'change' }>): boolean {
  return value === undefined ? (entity[field] ?? null) !== null : entity[field] === value;
}

/** Sets the timestampable and blameable properties. A value that the application has set itself stays. */
export class StampListener {
  constructor(
    private readonly provider?: BlameProviderInterface,
    private readonly security?: { getUser(): Promise<object | null> },
  ) {}

  prePersist(entity: Entity, { entityManager }: LifecycleEventArgs): Promise<void> {
    return this.stamp(
      entity,
      entityManager.metadata.ofInstance(entity)!,
      (name, when) => (entity[name] ?? null) === null && (when.on !== 'change' || hasWatchedValue(entity, when)),
    );
  }

  preUpdate(entity: Entity, { entityManager, changeSet }: PreUpdateEventArgs): Promise<void> {
    // An embeddable is listed by its fields.
    const hasChanged = (name: string): boolean => Object.keys(changeSet).some((key) => key.split('.')[0] === name);
    return this.stamp(entity, entityManager.metadata.ofInstance(entity)!, (name, when) => {
      const isWatched =
        when.on === 'change' && hasChanged(when.field) && (when.value === undefined || hasWatchedValue(entity, when));
      return !hasChanged(name) && (when.on === 'update' || isWatched);
    });
  }

  private async stamp(
    entity: Entity,
    metadata: ClassMetadata,
    isDue: (property: string, when: StampSettings) => boolean,
  ): Promise<void> {
    const due = (behaviour: string): string[] =>
      extensionsOf<StampSettings>(metadata, behaviour)
        .filter(([name, when]) => isDue(name, when))
        .map(([name]) => name);
    const time = now();
    due('timestampable').forEach((name) => (entity[name] = new Date(time)));
    for (const name of due('blameable')) {
      const user = (await (this.provider ? this.provider.currentUser() : this.security?.getUser())) ?? null;
      // With nobody acting, as in a command, a column that must have a user keeps the last one.
      if (user !== null || (metadata.fields[name] ?? metadata.associations[name]!.joinColumns[0]!).nullable) {
        entity[name] = user !== null && name in metadata.fields ? this.nameOf(user, `${metadata.name}.${name}`) : user;
      }
    }
  }

  private nameOf(user: object | string, property: string): string {
    if (typeof user === 'object' && 'userIdentifier' in user) {
      return String(user.userIdentifier);
    }
    if (user.toString === Object.prototype.toString) {
      const message = `${property} is a blameable string, but the current user has neither userIdentifier nor toString(). Give it one, or map a many-to-one.`;
      throw new DoctrineError('invalid_listener', message);
    }
    return String(user);
  }
}
