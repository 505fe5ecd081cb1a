import { inspect } from 'node:util';
import { HttpError } from '../../http-foundation/index.ts';
import { collapse, each } from './elements.ts';
import type { BrowserPage } from './BrowserPage.ts';

const EXCERPT_LENGTH = 600;
const STACK_LINES = 6;

function describeError(error: unknown, depth = 0): string {
  if (!(error instanceof Error)) {
    return inspect(error);
  }
  const isExpected = error instanceof HttpError && error.status < 500;
  const frames = (isExpected ? null : error.stack?.match(/^ +at .*$/gm)) ?? [];
  const lines = [`${error.name}: ${error.message}`, ...frames.slice(0, STACK_LINES)];
  if (error.cause !== undefined && depth < 3) {
    lines.push(`Caused by ${describeError(error.cause, depth + 1)}`);
  }
  return lines.join('\n');
}

export function excerpt(text: string): string {
  return text.length > EXCERPT_LENGTH ? `${text.slice(0, EXCERPT_LENGTH)}... (${text.length} characters)` : text;
}

function describeBody(page: BrowserPage): string {
  const type = page.headers.get('content-type') ?? '';
  if (!type.includes('html')) {
    return /^text\/|json|xml/.test(type) ? excerpt(page.body) : `${page.bytes.length} bytes of ${type || 'no type'}`;
  }
  const faults = each(page.$('[role=alert], .form-errors li, .invalid-feedback')).map((fault) => fault.text());
  return [excerpt(page.text()), ...faults.map((fault) => `Alert: ${collapse(fault)}`)].join('\n');
}

/** How a page came about and what it says, for the message of a failure. */
export function describePage(page: BrowserPage): string {
  const steps = [...page.redirects, page].map(({ request, status, response, location, headers }) => {
    const target = location === undefined ? '' : ` to ${headers.get('location')}`;
    return `${request.realMethod} ${request.requestUri} gave ${status} ${response.statusText}${target}`;
  });
  if (page.error !== undefined) {
    steps.push(describeError(page.error));
  } else if (page.location === undefined && page.bytes.length > 0) {
    steps.push(describeBody(page));
  }
  return steps.join('\n');
}
