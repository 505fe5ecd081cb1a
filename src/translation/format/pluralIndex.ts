import { languageOf } from '../locale/locales.ts';

/** Gets the count without its sign, and the last digit and last two digits of its whole part. */
type Rule = (count: number, ones: number, hundreds: number) => number;

function isBetween(value: number, low: number, high: number): boolean {
  return value >= low && value <= high;
}

/** The position of the first condition that holds, or the position after them all. */
function firstOf(...conditions: boolean[]): number {
  return conditions.includes(true) ? conditions.indexOf(true) : conditions.length;
}

/** Forms go by position, in the order that gettext catalogues made customary. CLDR's categories would move them. */
const LANGUAGES_BY_RULE: ReadonlyArray<readonly [string, Rule]> = [
  [
    'af bg bn ca da de el en eo es et eu fa fi fo fur fy gl gu ha he hu is it ku lb ml mn mr nah nb ne nl nn no oc om or ' +
      'pa pap ps pt so sq sv sw ta te tk ur zu',
    (count) => firstOf(count === 1),
  ],
  ['am bh fil fr gun hi hy ln mg nso pt_BR ti wa', (count) => firstOf(count < 2)],
  ['mk', (_count, ones) => firstOf(ones === 1)],
  [
    'be bs hr ru sh sr uk',
    (_count, ones, hundreds) => (isBetween(hundreds, 10, 19) ? 2 : firstOf(ones === 1, isBetween(ones, 2, 4))),
  ],
  ['pl', (count, ones, hundreds) => firstOf(count === 1, isBetween(ones, 2, 4) && !isBetween(hundreds, 12, 14))],
  ['cs sk', (count) => firstOf(count === 1, isBetween(count, 2, 4))],
  ['sl', (_count, _ones, hundreds) => firstOf(hundreds === 1, hundreds === 2, isBetween(hundreds, 3, 4))],
  ['lt', (_count, ones, hundreds) => (isBetween(hundreds, 10, 19) ? 2 : firstOf(ones === 1, ones >= 2))],
  ['lv', (count, ones, hundreds) => firstOf(count === 0, ones === 1 && hundreds !== 11)],
  ['ga', (count) => firstOf(count === 1, count === 2)],
  ['cy', (count) => firstOf(count === 1, count === 2, count === 8 || count === 11)],
  ['ro', (count, _ones, hundreds) => firstOf(count === 1, count === 0 || isBetween(hundreds, 1, 19))],
  [
    'mt',
    (count, _ones, hundreds) =>
      firstOf(count === 1, count === 0 || isBetween(hundreds, 2, 10), isBetween(hundreds, 11, 19)),
  ],
  [
    'ar',
    (count, _ones, hundreds) =>
      firstOf(count === 0, count === 1, count === 2, isBetween(hundreds, 3, 10), hundreds >= 11),
  ],
];

const RULES = new Map(
  LANGUAGES_BY_RULE.flatMap(([languages, rule]) => languages.split(' ').map((language) => [language, rule] as const)),
);

/** Which of the forms in `one|other` a count takes. A language without a rule has one form. */
export function pluralIndex(count: number, locale: string): number {
  const rule = RULES.get(locale) ?? RULES.get(languageOf(locale));
  const whole = Math.trunc(Math.abs(count));
  return rule?.(Math.abs(count), whole % 10, whole % 100) ?? 0;
}
