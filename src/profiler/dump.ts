import { channel } from 'node:diagnostics_channel';
import { inspect } from 'node:util';
import { findCaller } from '../http-kernel/index.ts';
import { formatLocation } from '../support/index.ts';

const dumps = channel('partita.dump');

/** Shows values in the request's profile, or on standard error where nothing is being profiled. Returns the first. */
export function dump<T>(value: T, ...more: unknown[]): T {
  const message = { values: [value, ...more], location: findCaller(), isTaken: false };
  dumps.publish(message);
  if (!message.isTaken) {
    const place = message.location === undefined ? [] : [formatLocation(message.location)];
    const texts = message.values.map((each) => inspect(each, { depth: 6, colors: process.stderr.isTTY }));
    process.stderr.write(`${[...place, ...texts].join('\n')}\n`);
  }
  return value;
}
