import { semantics } from '../../expression-language/index.ts';
import { didYouMean } from '../../support/index.ts';
import type { Registry } from '../extension/Registry.ts';
import { refuse } from '../TwigError.ts';
import { JSON_FLAGS } from './encodings.ts';

const { memberNames, memberOf, toText } = semantics;
const ABSENT: unknown = semantics.ABSENT;

const ATOM = 'Y-m-d\\TH:i:sP';
const DATE_FORMATS = {
  ATOM,
  W3C: ATOM,
  RFC3339: ATOM,
  RSS: 'D, d M Y H:i:s O',
  RFC2822: 'D, d M Y H:i:s O',
  ISO8601: 'Y-m-d\\TH:i:sO',
  COOKIE: 'l, d-M-Y H:i:s T',
};

/** The constants of PHP that templates pass to the core filters. */
export const PHP_CONSTANTS: Readonly<Record<string, unknown>> = {
  ...JSON_FLAGS,
  ...Object.fromEntries(Object.entries(DATE_FORMATS).map(([name, format]) => [`DATE_${name}`, format])),
  DateTime: DATE_FORMATS,
  DateTimeInterface: DATE_FORMATS,
  PHP_EOL: '\n',
  M_PI: Math.PI,
};

function staticOf(owner: unknown, name: string): unknown {
  const value = memberOf(owner, name);
  return typeof value === 'function' ? ABSENT : value;
}

function find({ constants }: Registry, name: string, object: unknown): { value: unknown; known: string[] } {
  if (typeof object === 'object' && object !== null) {
    const owner: unknown = object.constructor;
    return { value: name === 'class' ? memberOf(owner, 'name') : staticOf(owner, name), known: memberNames(owner) };
  }
  const [head = '', member] = name.replace(/^\\/, '').split('::');
  const owner = constants.has(head) ? constants.get(head) : ABSENT;
  return member === undefined || owner === ABSENT
    ? { value: owner, known: [...constants.keys()] }
    : { value: staticOf(owner, member), known: memberNames(owner).map((known) => `${head}::${known}`) };
}

export function hasConstant(registry: Registry, name: unknown, object: unknown): boolean {
  return find(registry, toText(name), object).value !== ABSENT;
}

/** A registered constant, `Owner::MEMBER` of one, or a static property of the object's class. */
export function getConstant(registry: Registry, name: unknown, object: unknown): unknown {
  const { value, known } = find(registry, toText(name), object);
  if (value === ABSENT || typeof value === 'function') {
    refuse(
      `There is no constant "${toText(name)}".${didYouMean(toText(name), known) || ' Register it as a constant or class of Twig.'}`,
    );
  }
  return value;
}

/** The members of a registered enum by name, without the reverse entries of a numeric one. */
export function getEnum(registry: Registry, name: unknown): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(getConstant(registry, name, null) ?? {}).filter(([key]) => Number.isNaN(Number(key))),
  );
}
