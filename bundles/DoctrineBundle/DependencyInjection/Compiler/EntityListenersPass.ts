import {
  type CompilerPassInterface,
  type ContainerBuilder,
  type Reference,
  service,
  serviceLocator,
} from 'partita/dependency-injection';
import * as mapping from 'partita/mapping';
import { attributesOf, type Class, type ClassInfo } from 'partita/reflection';
import { z } from 'zod';
import type { Attachment } from '../../Mapping/MappingCompiler.ts';
import { commonAttributes, invalidListener, type Managers, managersOf, readTag } from './listenerTags.ts';
import { servicesWithClasses } from './servicesWithClasses.ts';

const { LIFECYCLE_EVENTS } = mapping;
const EVENT_DECORATORS = LIFECYCLE_EVENTS.map((event): unknown => Reflect.get(mapping, event.replace(/^p/, 'P')));

const attributes = {
  ...commonAttributes,
  entity: z.custom<string | Class>((value) => typeof value === 'string' || typeof value === 'function').optional(),
  event: z.enum(LIFECYCLE_EVENTS).optional(),
  method: z.string().optional(),
};

/** Lets services be entity listeners, and attaches those whose `doctrine.orm.entity_listener` tag names an entity. */
export class EntityListenersPass implements CompilerPassInterface {
  constructor(private readonly managers: Managers) {}

  async process(container: ContainerBuilder): Promise<void> {
    const services: Record<string, Reference> = {};
    for (const { id, definition, info } of servicesWithClasses(container)) {
      if (definition.autoconfigure !== false && (await this.hasLifecycleMethods(container, info))) {
        services[info.name] = service(id);
      }
    }
    const attachments = new Map(this.managers.map(({ name }) => [name, [] as Attachment[]]));
    for (const tagged of container.findTagged('doctrine.orm.entity_listener')) {
      const { entity, event, method } = readTag(tagged, attributes);
      const info = container.classOf(tagged.id);
      if (info === undefined || (entity === undefined && event !== undefined) || (method && event === undefined)) {
        throw invalidListener(tagged, 'needs a "class"; "event" goes with "entity", and "method" with "event".');
      }
      services[info.name] = service(tagged.id);
      for (const { name } of entity === undefined ? [] : managersOf(tagged, this.managers)) {
        attachments.get(name)!.push({
          entity: container.reflector.reflect(entity!).name,
          listener: info.name,
          methods: event === undefined ? {} : { [event]: [method ?? event] },
          location: tagged.definition.location ?? info.location,
        });
      }
    }
    const resolver = 'doctrine.orm.entity_listener_resolver';
    container
      .register(resolver)
      .setFactory('DoctrineBundle\\createListenerResolver')
      .setArguments([serviceLocator(services)]);
    for (const { name, options } of this.managers) {
      options.resolveEntityListener = service(resolver);
      container.setParameter(`doctrine.orm.${name}_metadata.entity_listeners`, {
        services: Object.keys(services),
        attachments: attachments.get(name),
      });
    }
  }

  private async hasLifecycleMethods(container: ContainerBuilder, info: ClassInfo): Promise<boolean> {
    if (LIFECYCLE_EVENTS.some((event) => info.methods.has(event))) {
      return true;
    }
    const uses = attributesOf(await container.reflector.load(info));
    return uses.some(({ attribute }) => EVENT_DECORATORS.includes(attribute));
  }
}
