import { choosePlural } from './choosePlural.ts';
import { toNumber, toText } from './values.ts';

/** Replaces in one pass, the longest placeholder first, so that a value is never searched for placeholders. */
function fill(text: string, values: ReadonlyMap<string, unknown>): string {
  let result = '';
  for (let from = 0; ;) {
    let start = text.length;
    let found = '';
    for (const name of values.keys()) {
      const at = name === '' ? -1 : text.indexOf(name, from);
      if (at !== -1 && (at < start || (at === start && name.length > found.length))) {
        start = at;
        found = name;
      }
    }
    result += text.slice(from, start);
    if (found === '') {
      return result;
    }
    result += toText(values.get(found));
    from = start + found.length;
  }
}

/** Formats a message with `%placeholders%`, and with plural forms when `%count%` is a number. */
export function formatPlain(message: string, values: ReadonlyMap<string, unknown>, locale: string): string {
  const count = toNumber(values.get('%count%'));
  return fill(count === undefined ? message : choosePlural(message, count, locale), values);
}
