import { runInScope, Scope } from 'partita/scope';
import { expect, test } from 'vitest';
import { compile } from './support.ts';

/** The scopes that timers see which the service's module, factory, constructor and setter have started. */
async function scopesSeenBy(services, use = (service) => service) {
  const { container, project } = await compile({
    'app/Poller.ts': `
      import { setTimeout } from 'node:timers/promises';
      import { Scope } from 'partita/scope';
      const poll = () => setTimeout(1).then(() => Scope.current);
      export const seen = { module: poll() };
      export class Poller {
        constructor(readonly peer?: unknown) { seen.constructor = poll(); }
        static async open() { seen.factory = poll(); return new Poller(); }
        start(_peer?: unknown) { seen.setter = poll(); }
      }
    `,
    'services.yml': `services:\n  ${services.join('\n  ')}`,
  });
  const asker = await runInScope(async () => (use(await container.get('poller')), Scope.current));
  const { seen } = await project.import('app/Poller.ts');
  const nameOf = (scope) => (scope === undefined ? 'none' : scope === asker ? 'asker' : 'own');
  return Object.fromEntries(
    await Promise.all(Object.entries(seen).map(async ([place, scope]) => [place, nameOf(await scope)])),
  );
}

test.each([
  ['plain', ['poller: { class: App\\Poller, calls: [start: []] }']],
  ['lazy', ['poller: { class: App\\Poller, calls: [start: []], lazy: true }']],
  [
    'in a cycle',
    [
      "poller: { class: App\\Poller, calls: [start: ['@peer']] }",
      "peer: { class: App\\Poller, arguments: ['@poller'] }",
    ],
  ],
])('what a shared service starts is no part of the request that first needs it: %s', async (_kind, services) => {
  const seen = await scopesSeenBy(services, (poller) => poller.peer);
  expect(seen).toEqual({ module: 'none', constructor: 'none', setter: 'none' });
});

test('an async factory has a scope of its own, so that it can use the database', async () => {
  const seen = await scopesSeenBy(["poller: { factory: 'App\\Poller::open' }"]);
  expect(seen).toEqual({ module: 'none', factory: 'own', constructor: 'own' });
});

test('a service that is not shared belongs to whoever asks for it', async () => {
  const seen = await scopesSeenBy(['poller: { class: App\\Poller, shared: false }']);
  expect(seen).toEqual({ module: 'none', constructor: 'asker' });
});
