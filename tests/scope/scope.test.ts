import { setImmediate } from 'node:timers/promises';
import { runInScope, Scope, Scoped } from 'partita/scope';
import { expect, test } from 'vitest';

test('overlapping scopes each make and keep their own value', async () => {
  let made = 0;
  const counter = new Scoped('The counter', { create: () => ++made });
  const pairs = await Promise.all(
    [1, 2, 3].map(() =>
      runInScope(async () => {
        const before = counter.get();
        await setImmediate();
        return [before, counter.get()];
      }),
    ),
  );
  expect(pairs).toEqual([
    [1, 1],
    [2, 2],
    [3, 3],
  ]);
});

test('an override holds for its call tree and not for its siblings', async () => {
  const name = new Scoped('The name');
  const read = async () => (await setImmediate(), name.get());
  const seen = await runInScope(() => {
    name.set('main');
    return Promise.all([name.run('left', read), name.run('right', read), read()]);
  });
  expect(seen).toEqual(['left', 'right', 'main']);
});

test('a nested scope shares nothing with the one around it', async () => {
  const name = new Scoped('The name');
  const inner = await runInScope(() => name.run('outer', () => runInScope(() => name.peek())));
  expect(inner).toBeUndefined();
});

test('cleanups run in reverse order, all of them, even when the work and one of them fail', async () => {
  const closed = [];
  const value = new Scoped('The value', { create: () => 'value', dispose: (made) => closed.push(made) });
  const work = runInScope(() => {
    value.get();
    Scope.current.onClose(() => Promise.reject(new Error('cleanup')));
    Scope.current.onClose(() => closed.push('last'));
    throw new Error('work');
  });
  await expect(work).rejects.toThrow('work');
  expect(closed).toEqual(['last', 'value']);
});

test('a value that is read outside any scope says how to open one', () => {
  expect(() => new Scoped('The entity manager', { create: () => 1 }).get()).toThrow(/entity manager.*runInScope/);
});
