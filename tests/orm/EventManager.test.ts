import { EventManager } from 'partita/orm';
import { describe, expect, it } from 'vitest';

describe('the event manager', () => {
  it('calls listeners by priority and then in order, waiting for each', async () => {
    const [events, calls] = [new EventManager(), []];
    const listener = { paid: async ({ sum }) => calls.push(await Promise.resolve(`object ${sum}`)) };
    events.addEventListener('paid', listener);
    events.addEventListener('paid', listener);
    events.addEventListener('paid', () => calls.push('last'));
    events.addEventListener('paid', () => calls.push('first'), 5);
    await events.dispatchEvent('paid', { sum: 3 });
    expect(calls).toEqual(['first', 'object 3', 'last']);
  });

  it('adds and removes subscribers', () => {
    const [events, calls] = [new EventManager(), []];
    const subscriber = { getSubscribedEvents: () => ['a', 'b'], a: () => calls.push('a'), b: () => calls.push('b') };
    events.addEventSubscriber(subscriber);
    events.removeEventListener('a', subscriber);
    expect([events.dispatchEvent('a'), events.dispatchEvent('b'), calls]).toEqual([undefined, undefined, ['b']]);
    events.removeEventSubscriber(subscriber);
    expect(events.hasListeners('b')).toBe(false);
  });

  it('makes a lazy listener at its first event, and can remove it before', async () => {
    const [events, calls] = [new EventManager(), []];
    const listener = { a: () => calls.push('a'), b: () => calls.push('b') };
    events.addLazyEventListener(['a', 'b'], async () => listener);
    events.addLazyEventListener('c', () => Promise.reject(new Error('never needed')));
    events.removeEventListener('b', listener);
    await events.dispatchEvent('a');
    await events.dispatchEvent('b');
    expect(calls).toEqual(['a']);
  });

  it('refuses a listener that lacks the method', () => {
    expect(() => new EventManager().addEventListener('postLoad', { postload() {} })).toThrow('no method postLoad()');
  });
});
