import { inspect } from 'node:util';
import { Client } from '../client/Client.ts';
import { describePage } from '../client/describePage.ts';
import { BrowserPage } from '../client/BrowserPage.ts';

export interface Verdict {
  readonly pass: boolean;
  message(): string;
}

export function show(value: unknown): string {
  return typeof value === 'string' ? JSON.stringify(value) : inspect(value, { breakLength: Infinity });
}

/** Reads "Expected [not] <expectation>, but <finding>." */
export function verdict(
  pass: boolean,
  expectation: string,
  finding: string,
  context: BrowserPage | string = '',
): Verdict {
  return {
    pass,
    message: () => {
      const details = typeof context === 'string' ? context : describePage(context);
      return `Expected ${pass ? 'not ' : ''}${expectation}, but ${finding}.\n\n${details}`.trim();
    },
  };
}

/** Throws, so that the assertion fails under `.not` too. */
export function refuse(received: unknown, wanted: string): never {
  const given = received instanceof Promise ? 'a promise. Await it first' : inspect(received, { depth: 0 });
  throw new TypeError(`This matcher takes ${wanted}, and was given ${given}.`);
}

export function pageOf(received: unknown): BrowserPage {
  if (received instanceof Client) {
    return received.page;
  }
  return received instanceof BrowserPage ? received : refuse(received, 'a page or a client');
}

export function fits(text: string, wanted: string | RegExp): boolean {
  return typeof wanted === 'string' ? text === wanted : text.search(wanted) >= 0;
}
