import { validateConfig } from 'partita/config';
import {
  classValue,
  type CompilerPassInterface,
  type ContainerBuilder,
  ContainerError,
  serviceClosure,
  type TaggedService,
} from 'partita/dependency-injection';
import { type EventName, type Subscription, subscriptionsOf } from 'partita/event-dispatcher';
import type { ClassInfo } from 'partita/reflection';
import { didYouMean } from 'partita/support';
import { z } from 'zod';

const listenerTag = z.object({
  event: z.custom<EventName>((value) => typeof value === 'string' || typeof value === 'function').optional(),
  method: z.string().optional(),
  priority: z.number().default(0),
});

const OWN_EVENTS = [
  ...[
    'request',
    'controller',
    'controller_arguments',
    'view',
    'exception',
    'response',
    'finish_request',
    'terminate',
  ].map((name) => `kernel.${name}`),
  ...['command', 'error', 'terminate'].map((name) => `console.${name}`),
];

function invalid({ id, definition }: TaggedService, problem: string): ContainerError {
  return new ContainerError('invalid_definition', `The listener "${id}" ${problem}`, { location: definition.location });
}

/** `onKernelRequest` for `kernel.request`, if the class has it, and otherwise `invoke`. */
function defaultMethod(event: EventName | undefined, info: ClassInfo | undefined): string {
  const words = (typeof event === 'function' ? event.name : (event ?? ''))
    .split(/[\\#]/)
    .at(-1)!
    .split(/[^a-z\d]+/i);
  const method = `on${words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('')}`;
  return !info?.methods.has(method) && info?.methods.has('invoke') ? 'invoke' : method;
}

/** Adds the services tagged `kernel.event_listener` and `kernel.event_subscriber` to the dispatcher, lazily. */
export class RegisterListenersPass implements CompilerPassInterface {
  async process(container: ContainerBuilder): Promise<void> {
    const usable = (tag: string): TaggedService[] =>
      container.findTagged(tag).map((tagged) => {
        if (tagged.definition.errors.length > 0) {
          throw tagged.definition.errors[0];
        }
        return tagged;
      });
    for (const tagged of usable('kernel.event_listener')) {
      await this.add(container, tagged, await this.readListenerTag(container, tagged));
    }
    for (const tagged of usable('kernel.event_subscriber')) {
      const info = container.classOf(tagged.id);
      if (info === undefined) {
        throw invalid(tagged, 'is a subscriber, so its definition needs a "class".');
      }
      for (const subscription of subscriptionsOf(await container.reflector.load(info))) {
        await this.add(container, tagged, subscription);
      }
    }
  }

  private async readListenerTag(container: ContainerBuilder, tagged: TaggedService): Promise<Subscription> {
    const tag = validateConfig(
      listenerTag,
      tagged.attributes,
      `${tagged.id}: kernel.event_listener`,
      tagged.definition.location,
    );
    const info = container.classOf(tagged.id);
    const method = tag.method ?? defaultMethod(tag.event, info);
    this.checkMethod(tagged, info, method);
    const type = info?.methods.get(method)?.parameters[0]?.type;
    const event = tag.event ?? (type?.kind === 'class' ? await container.reflector.load(type) : undefined);
    if (event === undefined) {
      throw invalid(
        tagged,
        `names no event. Give the first parameter of ${method}() an event class as its type, or set "event".`,
      );
    }
    return { event, method, priority: tag.priority };
  }

  private async add(
    container: ContainerBuilder,
    tagged: TaggedService,
    { event, method, priority }: Subscription,
  ): Promise<void> {
    this.checkMethod(tagged, container.classOf(tagged.id), method);
    const hint =
      typeof event === 'string' &&
      /^(kernel|console)\./.test(event) &&
      !OWN_EVENTS.includes(event) &&
      didYouMean(event, OWN_EVENTS);
    if (hint) {
      throw invalid(tagged, `listens to "${String(event)}", which is no event of the framework.${hint}`);
    }
    const target = typeof event === 'string' && /[\\#]/.test(event) ? await container.reflector.load(event) : event;
    // By its name where it has one, so that the event's module is not imported at boot.
    const name =
      typeof target === 'string' || !Object.hasOwn(target, 'eventName') ? target : Reflect.get(target, 'eventName');
    container
      .getDefinition('event_dispatcher')
      .addMethodCall('addLazyListener', [
        typeof name === 'string' ? name : classValue(name),
        serviceClosure(tagged.id),
        method,
        priority,
        tagged.id,
      ]);
  }

  private checkMethod(tagged: TaggedService, info: ClassInfo | undefined, method: string): void {
    if (info?.complete && !info.methods.has(method) && !info.properties.has(method)) {
      throw invalid(
        tagged,
        `has no method "${method}".${didYouMean(method, info.methods.keys()) || ' Add it, or set "method".'}`,
      );
    }
  }
}
