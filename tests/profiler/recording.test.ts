import * as fc from 'fast-check';
import { Request, RequestStack } from 'partita/http-foundation';
import { dump, Recorder, showValue, TraceableEventDispatcher } from 'partita/profiler';
import { runInScope } from 'partita/scope';
import { expect, onTestFinished, test, vi } from 'vitest';

const recorder = new Recorder(new RequestStack(), { env: {} });
const recorded = (work) => runInScope(() => work(recorder.start(Request.create('/'))));

test('a snapshot keeps what JSON cannot, and runs no getter and no trap', () =>
  recorded((recording) => {
    const fail = () => expect.unreachable();
    class Tea {
      sizes = new Set([1n]);
      '@type' = undefined;
      self = this;
      lazy = new Proxy({}, { ownKeys: fail, get: fail });
    }
    expect(recording.snapshot(Object.defineProperty(new Tea(), 'price', { enumerable: true, get: fail }))).toEqual({
      '@type': 'Tea',
      sizes: { '@type': 'Set', 0: { '@text': '1n' } },
      '@@type': { '@text': 'undefined' },
      self: { '@text': 'Tea (circular)' },
      lazy: { '@text': 'Proxy' },
    });
    expect(recording.snapshot([1, 2, 3, 4], { values: 3 })).toEqual([1, 2, { '@text': '… 2 more' }]);
  }));

test('any value gives a snapshot that is JSON, and shows as text', () =>
  recorded((recording) =>
    fc.assert(
      fc.property(fc.anything({ withMap: true, withSet: true, withBigInt: true, withNullPrototype: true }), (value) => {
        const snapshot = JSON.parse(JSON.stringify(recording.snapshot([value, '<i>'])));
        expect(snapshot).toHaveLength(2);
        expect(String(showValue(snapshot))).not.toMatch(/<(?!\/?(span|div|details|summary)\b)/);
      }),
      { seed: 1 },
    ),
  ));

test('the traceable dispatcher calls, awaits and removes listeners as the plain one does', () =>
  recorded(async (recording) => {
    const dispatcher = new TraceableEventDispatcher(recorder);
    class Audit {
      #name = 'audit';
      static getSubscribedEvents = () => ({ sold: 'note' });
      async note(event) {
        await Promise.resolve();
        event.seen.push(this.#name);
      }
    }
    const audit = new Audit();
    const count = (event) => event.seen.push('count');
    dispatcher.addSubscriber(audit);
    dispatcher.addListener('sold', count);
    expect((await dispatcher.dispatch({ seen: [] }, 'sold')).seen).toEqual(['audit', 'count']);
    expect(recording.entries('events')[0].calls.map(({ listener }) => listener)).toEqual(['Audit::note', 'count']);
    dispatcher.removeSubscriber(audit);
    dispatcher.removeListener('sold', count);
    expect(dispatcher.hasListeners('sold')).toBe(false);
  }));

test('outside a profiled request, dump() prints its place and values, and returns the first', () => {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => write.mockRestore());
  expect(dump('tea', [2])).toBe('tea');
  expect(write.mock.calls[0][0]).toMatch(/recording\.test\.ts:\d+\n.*'tea'.*\n\[.*2.*\]\n$/);
});
