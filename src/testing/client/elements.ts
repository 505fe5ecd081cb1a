import type { Cheerio } from 'cheerio';
import { didYouMean } from '../../support/index.ts';

type ElementOf<Selection> = Selection extends Cheerio<infer Element> ? Element : never;

export type Elements = Cheerio<ElementOf<ReturnType<Cheerio<never>['children']>>>;

export function collapse(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}

/** What a reader sees of an element. */
export function textOf(element: Elements): string {
  const copy = element.clone();
  copy.find('script, style, template').remove();
  copy.find('br, p, div, li, td, th, dt, dd, option, h1, h2, h3, h4, h5, h6').before(' ').after(' ');
  return collapse(copy.text());
}

/** The elements one by one. */
export function each(elements: Elements): Elements[] {
  return Array.from({ length: elements.length }, (_, index) => elements.eq(index));
}

/** What a link or a button is called, most visible name first. */
export function namesOf(element: Elements): string[] {
  const attributes = element.is('input') ? ['value', 'alt', 'aria-label', 'title'] : ['aria-label', 'title'];
  const names = [textOf(element), element.find('img').attr('alt'), ...attributes.map((name) => element.attr(name))];
  return names.filter((name): name is string => Boolean(name));
}

/** The end of a message that says what there is in place of `wanted`. */
export function alternatives(wanted: string, names: readonly string[]): string {
  const unique = [...new Set(names)];
  const list = unique.slice(0, 30).map((name) => `"${name}"`);
  const more = unique.length > list.length ? ` and ${unique.length - list.length} more` : '';
  return list.length === 0 ? ' There are none.' : `${didYouMean(wanted, unique)} There are: ${list.join(', ')}${more}.`;
}
