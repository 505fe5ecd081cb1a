import { expect } from 'vitest';
import type { MailCriteria } from '../../mailer/index.ts';
import { applicationMatchers } from './applicationMatchers.ts';
import { pageMatchers } from './pageMatchers.ts';

declare module 'vitest' {
  // oxlint-disable-next-line no-unused-vars -- Merged declarations must repeat every type parameter.
  interface Matchers<R extends void | Promise<void> = void | Promise<void>, T = unknown> {
    /** The page has that status. */
    toHaveStatus(status: number): R;
    /** The page has a status from 200 to 299. */
    toBeSuccessful(): R;
    /** The request was answered with a redirect there, whether or not the client has followed it. */
    toRedirectTo(target: string | RegExp, status?: number): R;
    /** The page has the header. */
    toHaveHeader(name: string, value?: string | RegExp): R;
    /** The request matched that route, with at least those parameters. */
    toHaveRoute(name: string, parameters?: Readonly<Record<string, unknown>>): R;
    /** The selector matches, or matches exactly `count` elements. */
    toHaveElement(selector: string, count?: number): R;
    /** The page contains the text. */
    toHaveText(text: string | RegExp): R;
    /** An element that the selector matches contains the text. */
    toHaveText(selector: string, text: string | RegExp): R;
    /** The page has a field of that name or label. A boolean says whether it is ticked. */
    toHaveField(field: string, value?: string | number | boolean | ReadonlyArray<string | number>): R;
    /** The client holds the cookie. */
    toHaveCookie(name: string, value?: string | RegExp): R;
    /** The command ended with that code. */
    toHaveExitCode(code: number): R;
    /** The application has sent such a mail, or exactly `count` of them. Await it. */
    toHaveSentMail(criteria?: MailCriteria, count?: number): Promise<void>;
  }
}

expect.extend({ ...pageMatchers, ...applicationMatchers });
