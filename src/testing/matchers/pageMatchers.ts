import { isDeepStrictEqual } from 'node:util';
import { excerpt } from '../client/describePage.ts';
import { alternatives, collapse } from '../client/elements.ts';
import type { Field } from '../client/Field.ts';
import { fieldsOf, findFields } from '../client/HtmlForm.ts';
import { fits, pageOf, show, type Verdict, verdict } from './verdict.ts';

type FieldValue = string | number | boolean | ReadonlyArray<string | number>;

function valueOf(fields: readonly Field[], like: FieldValue): string | boolean | string[] {
  const choices = fields.flatMap((field) => field.choices);
  const values = fields.some((field) => field.hasChoices)
    ? choices.filter((choice) => choice.isChosen).map((choice) => choice.value)
    : fields.map((field) => field.text);
  if (typeof like === 'boolean' && choices.length > 0) {
    return values.length > 0;
  }
  return Array.isArray(like) || values.length > 1 ? values : (values[0] ?? '');
}

export const pageMatchers = {
  toHaveStatus(received: unknown, status: number): Verdict {
    const page = pageOf(received);
    return verdict(page.status === status, `the status ${status}`, `it is ${page.status}`, page);
  },

  toBeSuccessful(received: unknown): Verdict {
    const page = pageOf(received);
    return verdict(page.response.isSuccessful, 'a status from 200 to 299', `it is ${page.status}`, page);
  },

  toRedirectTo(received: unknown, target: string | RegExp, status?: number): Verdict {
    const page = pageOf(received);
    const { location, url, status: actual } = page.redirects[0] ?? page;
    const expectation = `a redirect to ${show(target)}${status === undefined ? '' : ` with the status ${status}`}`;
    if (location === undefined) {
      return verdict(false, expectation, 'there was none', page);
    }
    const short = location.origin === url.origin ? location.href.slice(location.origin.length) : location.href;
    const isThere = typeof target === 'string' ? new URL(target, url).href === location.href : fits(short, target);
    return verdict(isThere && actual === (status ?? actual), expectation, `a ${actual} led to ${show(short)}`, page);
  },

  toHaveHeader(received: unknown, name: string, value?: string | RegExp): Verdict {
    const page = pageOf(received);
    const values = page.headers.getAll(name);
    const pass = values.some((one) => value === undefined || fits(one, value));
    const finding = values.length === 0 ? 'it is missing' : `it is ${values.map(show).join(' and ')}`;
    return verdict(pass, `the header ${name}${value === undefined ? '' : ` to be ${show(value)}`}`, finding, page);
  },

  toHaveRoute(received: unknown, name: string, parameters: Readonly<Record<string, unknown>> = {}): Verdict {
    const page = pageOf(received);
    const { attributes } = page.request;
    const route = attributes.get<string>('_route');
    const actual = Object.fromEntries(Object.keys(parameters).map((key) => [key, attributes.get(key)]));
    const entries = Object.entries(parameters);
    const pass = route === name && entries.every(([key, value]) => String(actual[key]) === String(value));
    const expectation = `the route ${show(name)}${entries.length > 0 ? ` with ${show(parameters)}` : ''}`;
    const found = `it is ${show(route)}${entries.length > 0 ? ` with ${show(actual)}` : ''}`;
    const finding = route === undefined ? 'none matched' : found;
    return verdict(pass, expectation, finding, page);
  },

  toHaveElement(received: unknown, selector: string, count?: number): Verdict {
    const page = pageOf(received);
    const { length } = page.$(selector);
    const expectation = `to find ${count === undefined ? '' : `${count} of `}${show(selector)}`;
    return verdict(count === undefined ? length > 0 : length === count, expectation, `found ${length}`, page);
  },

  toHaveText(received: unknown, ...parameters: [string | RegExp] | [string, string | RegExp]): Verdict {
    const page = pageOf(received);
    const [selector, wanted] = parameters.length === 1 ? ['body', parameters[0]] : parameters;
    const texts = page.texts(selector);
    const pass = texts.some((text) =>
      typeof wanted === 'string' ? text.includes(collapse(wanted)) : fits(text, wanted),
    );
    const finding = texts.length === 0 ? 'there is no such element' : `it reads ${excerpt(texts.map(show).join(', '))}`;
    return verdict(pass, `${show(selector)} to contain ${show(wanted)}`, finding, page);
  },

  toHaveField(received: unknown, key: string, value?: FieldValue): Verdict {
    const page = pageOf(received);
    const all = fieldsOf(page);
    const fields = findFields(all, key);
    const expectation = `a field ${show(key)}${value === undefined ? '' : ` with ${show(value)}`}`;
    if (fields.length === 0) {
      const names = all.map(({ name }) => name);
      return verdict(false, expectation, `there is no such field.${alternatives(key, names).slice(0, -1)}`, page);
    }
    const actual = valueOf(fields, value ?? '');
    const wanted = Array.isArray(value) ? value.map(String) : typeof value === 'number' ? String(value) : value;
    return verdict(
      value === undefined || isDeepStrictEqual(actual, wanted),
      expectation,
      `it has ${show(actual)}`,
      page,
    );
  },
};
