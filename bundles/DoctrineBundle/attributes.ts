import type { LifecycleEvent } from 'partita/mapping';
import { type Class, defineAttribute } from 'partita/reflection';

export interface DoctrineListenerOptions {
  /** By default the name of the decorated method. */
  event?: string;
  /** A higher one runs earlier. */
  priority?: number;
  /** Listens to this manager only. */
  entityManager?: string;
}

export interface EntityListenerOptions {
  /** An entity, or an interface or superclass, which stands for every entity that has it. */
  entity?: Class | string;
  /** By default the events that the class's methods are named after or decorated with. */
  event?: LifecycleEvent;
  entityManager?: string;
}

export interface MapEntityOptions {
  /** The route parameter that holds the id. */
  id?: string;
  /** The property to look in for each route parameter. */
  mapping?: Readonly<Record<string, string>>;
  /** A method of the repository that finds the entity. It gets the route's parameters, as an object. */
  method?: string;
  entityManager?: string;
}

/** Makes a service, or one of its methods, listen to an event of every entity. */
export const AsDoctrineListener = defineAttribute((options: DoctrineListenerOptions = {}) => options);

/** Makes a service, or one of its methods, listen to the events of one entity. */
export const AsEntityListener = defineAttribute((options: EntityListenerOptions = {}) => options);

/** Says how the entity for an action's argument is found, where the names of the route's parameters do not. */
export const MapEntity = defineAttribute((options: MapEntityOptions) => options);
