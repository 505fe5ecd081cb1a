import {
  type CompilerPassInterface,
  type ContainerBuilder,
  service,
  serviceClosure,
  type TaggedService,
} from 'partita/dependency-injection';
import { didYouMean } from 'partita/support';
import { z } from 'zod';
import { commonAttributes, invalidListener, type Managers, managersOf, readTag } from './listenerTags.ts';

const LOAD_CLASS_METADATA = 'loadClassMetadata';

/** Adds the services tagged `doctrine.event_listener` and `doctrine.event_subscriber` to the event managers, lazily. */
export class EventListenersPass implements CompilerPassInterface {
  constructor(private readonly managers: Managers) {}

  async process(container: ContainerBuilder): Promise<void> {
    for (const tagged of container.findTagged('doctrine.event_listener')) {
      const { event, method = event } = readTag(tagged, {
        ...commonAttributes,
        event: z.string(),
        method: z.string().optional(),
      });
      this.add(container, tagged, event, method);
    }
    for (const tagged of container.findTagged('doctrine.event_subscriber')) {
      readTag(tagged, commonAttributes);
      (await this.eventsOf(container, tagged)).forEach((event) => this.add(container, tagged, event, event));
    }
    for (const tagged of container.findTagged('doctrine.metadata_listener')) {
      // A tag that is written out says which managers it is for.
      if (!tagged.definition.tags.some(({ name }) => name.endsWith('_metadata.listener'))) {
        this.add(container, tagged, LOAD_CLASS_METADATA, LOAD_CLASS_METADATA);
      }
    }
  }

  /** Asks the class, so that the subscriber is not made until one of its events comes. */
  private async eventsOf(container: ContainerBuilder, tagged: TaggedService): Promise<string[]> {
    const info = container.classOf(tagged.id);
    const subscriber = info && (await container.reflector.load(info));
    const holders = [subscriber, subscriber?.prototype] as Array<{ getSubscribedEvents?(): unknown } | undefined>;
    const events = holders.find((holder) => holder?.getSubscribedEvents)?.getSubscribedEvents!();
    if (!Array.isArray(events)) {
      throw invalidListener(
        tagged,
        'is a subscriber, so its class needs a getSubscribedEvents() that returns a fixed list.',
      );
    }
    return events as string[];
  }

  private add(container: ContainerBuilder, tagged: TaggedService, event: string, method: string): void {
    const { id, definition, attributes } = tagged;
    const info = container.classOf(id);
    if (info?.complete && !info.methods.has(method) && !info.properties.has(method)) {
      throw invalidListener(
        tagged,
        `has no method "${method}".${didYouMean(method, info.methods.keys()) || ' Add it.'}`,
      );
    }
    if (event === LOAD_CLASS_METADATA && method !== event) {
      throw invalidListener(tagged, `must name its method "${event}".`);
    }
    const priority = attributes.priority ?? 0;
    for (const { name } of managersOf(tagged, this.managers)) {
      if (event === LOAD_CLASS_METADATA) {
        definition.addTag(`doctrine.orm.${name}_metadata.listener`, { priority });
      } else {
        container
          .getDefinition(`doctrine.orm.${name}_event_manager`)
          .addMethodCall('addLazyEventListener', [
            [event],
            serviceClosure(method === event ? id : this.rename(container, id, event, method)),
            priority,
          ]);
      }
    }
  }

  private rename(container: ContainerBuilder, id: string, event: string, method: string): string {
    const adapter = `doctrine.listener.${id}.${event}.${method}`.replace(/[\\#]/g, '.');
    container
      .register(adapter)
      .setFactory('DoctrineBundle\\adaptListener')
      .setArguments([service(id), event, method]);
    return adapter;
  }
}
