import { setImmediate } from 'node:timers/promises';
import { Event, EventDispatcher } from 'partita/event-dispatcher';
import { expect, test } from 'vitest';
import { createProject, errorOf } from '../support/project.ts';

class Placed extends Event {
  static eventName = 'order.placed';
  seen = [];
}

test('listeners run by priority and then in the order of adding, without a promise when none waits', () => {
  const dispatcher = new EventDispatcher();
  dispatcher.addListener(Placed, (event) => event.seen.push('first'));
  dispatcher.addListener('order.placed', (event) => event.seen.push('second'));
  dispatcher.addListener(Placed, (event) => event.seen.push('early'), 5);
  expect(dispatcher.dispatch(new Placed()).seen).toEqual(['early', 'first', 'second']);
});

test('an async listener finishes before the next starts, and can stop the rest', async () => {
  const dispatcher = new EventDispatcher();
  dispatcher.addListener(Placed, async (event) => (await setImmediate(), event.seen.push('slow')));
  dispatcher.addListener(
    Placed,
    async (event) => (event.seen.push('stopper'), await setImmediate(), event.stopPropagation()),
  );
  dispatcher.addListener(Placed, (event) => event.seen.push('skipped'));
  expect((await dispatcher.dispatch(new Placed())).seen).toEqual(['slow', 'stopper']);
});

test('two classes of one name, and a subclass, are different events', () => {
  const [left, right] = [class Created {}, class Created {}];
  const dispatcher = new EventDispatcher();
  dispatcher.addListener(left, () => {});
  dispatcher.addListener(Placed, () => {});
  expect([left, right, class extends Placed {}].map((event) => dispatcher.hasListeners(event))).toEqual([
    true,
    false,
    false,
  ]);
});

test('a subscriber is added and removed as a whole', () => {
  class Subscriber {
    static getSubscribedEvents() {
      return {
        'order.placed': [
          ['late', -1],
          ['early', 1],
        ],
        other: 'late',
      };
    }
    early = (event) => event.seen.push('early');
    late = (event) => event.seen.push('late');
  }
  const [dispatcher, subscriber] = [new EventDispatcher(), new Subscriber()];
  dispatcher.addSubscriber(subscriber);
  expect(dispatcher.dispatch(new Placed()).seen).toEqual(['early', 'late']);
  dispatcher.removeSubscriber(subscriber);
  expect(dispatcher.describeListeners()).toEqual([]);
});

test('a listener that removes itself does not make the dispatch skip another', () => {
  const dispatcher = new EventDispatcher();
  const once = (event) => (event.seen.push('once'), dispatcher.removeListener(Placed, once));
  dispatcher.addListener(Placed, once);
  dispatcher.addListener(Placed, (event) => event.seen.push('always'));
  expect([1, 2].map(() => dispatcher.dispatch(new Placed()).seen)).toEqual([['once', 'always'], ['always']]);
});

const application = {
  'app/Paid.ts': 'export class Paid { seen: string[] = []; }',
  'app/Listeners.ts': `
    import { AsEventListener, type EventSubscriberInterface } from 'partita/event-dispatcher';
    import { Paid } from './Paid.ts';
    export class Decorated { @AsEventListener({ priority: 9 }) onPaid(event: Paid) { event.seen.push('decorated'); } }
    export class Subscriber implements EventSubscriberInterface {
      static getSubscribedEvents() { return new Map([[Paid, ['note', 5]]]); }
      note(event: Paid) { event.seen.push('subscriber'); }
    }
    export class Tagged { onPaid(event: Paid) { event.seen.push('tagged'); } }
  `,
};

test('services listen by decorator, as subscribers and by tag, and are made at the first event', async () => {
  const project = createProject({
    ...application,
    'config/config.yml': `
      services:
        App\\: { resource: ../app }
        App\\Listeners#Tagged: { tags: [{ name: kernel.event_listener, event: App\\Paid }] }
    `,
  });
  const { container } = await project.boot();
  const { Paid } = await project.import('app/Paid.ts');
  const dispatcher = await container.get(EventDispatcher);
  expect(container.initialized('App\\Listeners#Tagged')).toBe(false);
  expect((await dispatcher.dispatch(new Paid())).seen).toEqual(['decorated', 'subscriber', 'tagged']);
});

test('a mistyped listener method stops the boot', async () => {
  const project = createProject({
    ...application,
    'config/config.yml': `
      services:
        App\\Listeners#Tagged: { tags: [{ name: kernel.event_listener, event: paid, method: onPiad }] }
    `,
  });
  expect((await errorOf(project.boot())).message).toMatch(
    /config\.yml:2: .* has no method "onPiad"\. Did you mean "onPaid"\?/,
  );
});
