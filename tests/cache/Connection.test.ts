import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Connection } from '../../src/cache/adapters/Connection.ts';

function connect(handshake) {
  const open = async () => ({ client: 'client', ready: handshake(), isOpen: () => true, close() {} });
  return new Connection(open, { timeout: 0.05, retryAfter: 1 }).run(async (client) => client);
}

test('A process that is busy while it connects does not take the server for down', async () => {
  const handshake = async () => {
    await sleep(1);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 80);
    await sleep(1);
    await sleep(1);
  };
  expect(await connect(handshake)).toBe('client');
});

test('A server that never greets is given up', async () => {
  await expect(connect(() => new Promise(() => {}))).rejects.toThrow('no answer within 0.05 s');
});
