import { semantics } from '../../expression-language/index.ts';
import { twigJs } from '../extension/twigJs.ts';
import { refuse } from '../TwigError.ts';
import { toFloat } from './numbers.ts';

const { toText } = semantics;

const PLACEHOLDER = /%(?:(\d+)\$)?((?:[-+0 ]|'.)*)(\d*)(?:\.(\d+))?(.?)/gs;
const RADIXES: Readonly<Record<string, number>> = { b: 2, o: 8, u: 10, x: 16, X: 16 };
const MAX_WIDTH = 10_000;
const MAX_PRECISION = 53;

/** C rounds an exact half to the even digit, and JavaScript away from zero. */
function breakTie(number: number, decimals: number): number {
  const tie = /^(.*([02468])\.?)50{39}$/.exec(number.toFixed(decimals + 40));
  return tie === null ? number : Number(tie[1]);
}

/** twig.js pads and signs; values are converted here, because it reads them as JavaScript does. */
function convert(value: unknown, layout: string, precision: string | undefined, type: string): unknown {
  const write = (format: string, argument: unknown): unknown =>
    twigJs().filters.format!(`%${layout}${format}`, [argument]);
  if (type === 's') {
    return write(precision === undefined ? 's' : `.${precision}s`, toText(value));
  }
  const number = toFloat(value);
  const radix = RADIXES[type];
  if (radix !== undefined) {
    const digits = BigInt.asUintN(64, BigInt(Math.trunc(number))).toString(radix);
    return write('s', type === 'X' ? digits.toUpperCase() : digits);
  }
  if (type === 'c' || type === 'd') {
    return write(type, number);
  }
  const decimals = Math.min(Number(precision ?? 6), MAX_PRECISION);
  if (type === 'g' || type === 'G') {
    return write('s', toText(Number(number.toPrecision(decimals || 1))));
  }
  return write(`.${decimals}${type}`, type === 'f' || type === 'F' ? breakTie(number, decimals) : number);
}

/** The filter `format`. */
export function sprintf(template: unknown, ...values: unknown[]): string {
  let next = 0;
  const fill = (whole: string, position?: string, flags = '', width = '', precision?: string, type = ''): string => {
    if (type === '%') {
      return '%';
    }
    const index = position === undefined ? next++ : Number(position) - 1;
    if (!/[bcdeEfFgGosuxX]/.test(type) || Number(width) > MAX_WIDTH) {
      refuse(`"format" does not know the placeholder "${whole}". Write "%%" for a percent sign.`);
    }
    if (index < 0 || index >= values.length) {
      refuse(`"format" has no value for the placeholder "${whole}": it got ${values.length}.`);
    }
    return convert(values[index], flags + width, precision, type) as string;
  };
  return toText(template).replaceAll(PLACEHOLDER, fill);
}
