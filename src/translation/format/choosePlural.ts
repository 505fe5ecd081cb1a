import { LRUCache } from 'lru-cache';
import { TranslationError } from '../TranslationError.ts';
import { pluralIndex } from './pluralIndex.ts';

const NUMBER = String.raw`-?\d+(?:\.\d+)?`;
const SET = new RegExp(String.raw`^\{\s*(${NUMBER}(?:\s*,\s*${NUMBER})*)\s*\}\s*`);
const INTERVAL = new RegExp(String.raw`^([[\]])\s*(-Inf|${NUMBER})\s*,\s*(\+?Inf|${NUMBER})\s*([[\]])\s*`);
const LABEL = /^\w+:\s*(.*)$/;

interface Form {
  readonly text: string;
  /** Present when the form names its counts: `{0}` or `]1,Inf[`. */
  readonly covers?: (count: number) => boolean;
}

const parsed = new LRUCache<string, Form[]>({ max: 2000 });

function parseForm(part: string): Form {
  const set = SET.exec(part);
  if (set) {
    const counts = set[1]!.split(',').map(Number);
    return { text: part.slice(set[0].length), covers: (count) => counts.includes(count) };
  }
  const interval = INTERVAL.exec(part);
  if (interval) {
    const [prefix, opening, from = '', to = '', closing] = interval;
    const [low, high] = [from, to].map((bound) => Number(bound.replace('Inf', 'Infinity'))) as [number, number];
    return {
      text: part.slice(prefix.length),
      covers: (count) =>
        (opening === '[' ? count >= low : count > low) && (closing === ']' ? count <= high : count < high),
    };
  }
  return { text: LABEL.exec(part)?.[1] ?? part };
}

function parseForms(message: string): Form[] {
  let forms = parsed.get(message);
  if (forms === undefined) {
    const parts = /^\|*$/.test(message) ? message.split('|') : message.match(/(?:\|\||[^|])+/g)!;
    // Only ASCII space is trimmed: a no-break space at either end is the translator's choice.
    forms = parts.map((part) =>
      parseForm(part.replaceAll('||', '|').replace(/^[ \t\r\n]+|(?<![ \t\r\n])[ \t\r\n]+$/g, '')),
    );
    parsed.set(message, forms);
  }
  return forms;
}

/** The form of `{0} none|one|many` for a count: the first that names it, or else the one that the language's rule picks. */
export function choosePlural(message: string, count: number, locale: string): string {
  const forms = parseForms(message);
  const positional = forms.filter(({ covers }) => covers === undefined);
  const index = forms.length === 1 ? 0 : pluralIndex(count, locale);
  const form = forms.find(({ covers }) => covers?.(count)) ?? positional[index];
  if (form === undefined) {
    const fix =
      positional.length === 0
        ? 'Add an interval that has it, such as "]1,Inf[ ...".'
        : `That count takes form ${index + 1} in this language, and there are ${positional.length}. Separate forms with "|".`;
    throw new TranslationError('invalid_message', `"${message}" has no form for the count ${count}. ${fix}`);
  }
  return form.text;
}
