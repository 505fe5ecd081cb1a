import { AbstractType } from '../building/AbstractType.ts';
import type { FormBuilder } from '../building/FormBuilder.ts';
import type { OptionsResolver } from '../building/OptionsResolver.ts';
import type { DataTransformerInterface } from '../data/DataTransformerInterface.ts';
import { refuse } from '../data/TransformationFailedError.ts';
import type { Form } from '../Form.ts';
import type { Options } from '../FormOptions.ts';
import type { FormView } from '../FormView.ts';
import {
  currencySymbol,
  type Decimal,
  formatNumber,
  parseNumber,
  round,
  type RoundingMode,
  shift,
} from '../intl/numbers.ts';

interface NumericOptions {
  /** True shows and reads separators of thousands, `auto` only reads them, and false refuses them. */
  grouping: boolean | 'auto';
  /** What the data is. Text keeps every digit. */
  input: 'number' | 'string' | 'bigint';
  /** Uses `<input type="number">`, which the browser localises itself. */
  html5: boolean;
}

interface IntegerOptions extends NumericOptions {
  /** How data that has decimals is shown. */
  rounding_mode: RoundingMode;
}

interface DecimalOptions extends NumericOptions {
  /** The decimals to round to. */
  scale: number | null;
  rounding_mode: RoundingMode;
}

interface NumberOptions extends DecimalOptions {
  /** With no `scale`, the most decimals to show. By default all. */
  display_scale: number | null;
}

interface MoneyOptions extends DecimalOptions {
  /** An ISO 4217 code, or false for no symbol. */
  currency: string | false;
  /** 100 when the data counts cents. */
  divisor: number;
}

interface PercentOptions extends DecimalOptions {
  /** Whether 55% is 0.55 or 55. */
  type: 'fractional' | 'integer';
  symbol: string | false;
}

interface Conversion extends Partial<NumberOptions> {
  /** The data is this many times what is shown. */
  factor?: number;
  isWhole?: boolean;
  /** A symbol that may be typed with the number. */
  unit?: string | false;
}

const ROUNDING_MODES: RoundingMode[] = ['halfExpand', 'halfEven', 'halfTrunc', 'expand', 'trunc', 'ceil', 'floor'];

function multiply(value: Decimal, factor: number): Decimal {
  const places = Math.log10(factor);
  return Number.isInteger(places) ? shift(value, places) : ((Number(value) * factor).toPrecision(14) as Decimal);
}

function toData(value: Decimal, input: Conversion['input'], scale: number | null): unknown {
  if (input === 'string') {
    return round(value, scale, 'trunc');
  }
  if (input === 'bigint') {
    return BigInt(round(value, 0, 'halfExpand'));
  }
  const number = Number(value) + 0;
  return Math.abs(number) > Number.MAX_SAFE_INTEGER
    ? refuse('It would lose digits.', 'This number is too large.')
    : number;
}

function createTransformer(requestLocale: string, conversion: Conversion): DataTransformerInterface<unknown, string> {
  const {
    scale = null,
    rounding_mode: mode = 'halfExpand',
    factor = 1,
    grouping = false,
    html5,
    isWhole,
    unit,
  } = conversion;
  const locale = html5 && grouping !== true ? 'en' : requestLocale;
  const precision = {
    minimum: scale ?? 0,
    maximum: scale ?? conversion.display_scale ?? 100,
    mode: scale === null ? 'halfEven' : mode,
  } as const;
  return {
    transform(data) {
      if (data === null || data === '') {
        return '';
      }
      const text = String(data as number);
      const value = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text)
        ? (text as Decimal)
        : refuse('It takes a number.');
      return formatNumber(multiply(value, 1 / factor), locale, grouping === true, precision);
    },
    reverseTransform(text) {
      if (text === null || text === '') {
        return null;
      }
      // A number input sends 1.234 for a fraction in every locale.
      const syntax = { locale, grouping: html5 && grouping === 'auto' && !isWhole ? false : grouping, scale };
      const typed = parseNumber(unit && grouping === 'auto' ? text.replace(unit, '') : text, syntax);
      // Whoever types 1.000 where the point separates no thousands does not mean 1.
      const looksFractional = /\.\d{3}$/.test(typed) || (grouping !== 'auto' && /[.,]\d{0,2}$/.test(text));
      if (isWhole && (looksFractional || round(typed, null, mode).includes('.'))) {
        refuse('It has decimals.');
      }
      return toData(multiply(round(typed, scale, mode), factor), conversion.input, factor === 1 ? scale : null);
    },
  };
}

function configureNumeric(resolver: OptionsResolver<NumericOptions>): void {
  resolver
    .setDefaults({
      compound: false,
      grouping: 'auto',
      input: 'number',
      html5: false,
      invalid_message: 'Enter a number.',
    })
    .setAllowedValues('grouping', [true, false, 'auto'])
    .setAllowedValues('input', ['number', 'string', 'bigint']);
}

function configureDecimal(resolver: OptionsResolver<DecimalOptions>, scale: number | null): void {
  configureNumeric(resolver);
  resolver
    .setDefaults({ scale, rounding_mode: 'halfExpand' })
    .setAllowedTypes('scale', 'integer', 'null')
    .setAllowedValues('rounding_mode', ROUNDING_MODES);
}

/** A number input would drop text that it cannot read, so input that was refused is shown in a text input. */
function buildNumericView(view: FormView, form: Form, { html5, grouping }: NumericOptions, isWhole = false): void {
  const isNative = html5 && grouping !== true && form.isSynchronized;
  view.vars.type = isNative ? 'number' : 'text';
  const hint = isNative ? !isWhole && { step: 'any' } : { inputmode: isWhole ? 'numeric' : 'decimal' };
  view.vars.attr = { ...hint, ...view.vars.attr };
}

/** A number in the request's locale. */
export class NumberType extends AbstractType<unknown, NumberOptions> {
  override configureOptions(resolver: OptionsResolver<NumberOptions>): void {
    configureDecimal(resolver, null);
    resolver.setDefaults({ display_scale: null });
  }

  override buildForm(builder: FormBuilder, options: Options<NumberOptions>): void {
    builder.addViewTransformer(createTransformer(builder.locale, options));
  }

  override buildView(view: FormView, form: Form, options: Options<NumberOptions>): void {
    buildNumericView(view, form, options);
  }
}

/** A whole number. One with decimals is refused, and never rounded. */
export class IntegerType extends AbstractType<unknown, IntegerOptions> {
  override configureOptions(resolver: OptionsResolver<IntegerOptions>): void {
    configureNumeric(resolver);
    resolver
      .setDefaults({ html5: true, rounding_mode: 'trunc', invalid_message: 'Enter a whole number.' })
      .setAllowedValues('rounding_mode', ROUNDING_MODES);
  }

  override buildForm(builder: FormBuilder, options: Options<IntegerOptions>): void {
    // Digits alone read alike in every locale, so the request's only helps with separators.
    const html5 = options.html5 && options.grouping === false;
    const { reverseTransform } = createTransformer(builder.locale, { ...options, html5, scale: 0, isWhole: true });
    const { transform } = createTransformer(builder.locale, { ...options, scale: 0 });
    builder.addViewTransformer({ transform, reverseTransform });
  }

  override buildView(view: FormView, form: Form, options: Options<IntegerOptions>): void {
    buildNumericView(view, form, options, true);
  }
}

/** An amount of money, beside the symbol of its currency. */
export class MoneyType extends AbstractType<unknown, MoneyOptions> {
  override configureOptions(resolver: OptionsResolver<MoneyOptions>): void {
    configureDecimal(resolver, 2);
    resolver
      .setDefaults({ currency: 'EUR', divisor: 1, invalid_message: 'Enter an amount.' })
      .setAllowedTypes('divisor', 'number');
  }

  override buildForm(builder: FormBuilder, options: Options<MoneyOptions>): void {
    const unit = options.currency && currencySymbol(options.currency, builder.locale).symbol;
    builder.addViewTransformer(createTransformer(builder.locale, { ...options, factor: options.divisor, unit }));
  }

  override buildView(view: FormView, form: Form, options: Options<MoneyOptions>): void {
    buildNumericView(view, form, options);
    const unit = options.currency && currencySymbol(options.currency, form.config.environment.translator.locale);
    Object.assign(view.vars, { symbol: unit && unit.symbol, symbol_first: unit && unit.isFirst });
  }
}

export class PercentType extends AbstractType<unknown, PercentOptions> {
  override configureOptions(resolver: OptionsResolver<PercentOptions>): void {
    configureDecimal(resolver, 0);
    resolver
      .setDefaults({ type: 'fractional', symbol: '%', invalid_message: 'Enter a percentage.' })
      .setAllowedValues('type', ['fractional', 'integer']);
  }

  override buildForm(builder: FormBuilder, options: Options<PercentOptions>): void {
    const factor = options.type === 'fractional' ? 0.01 : 1;
    builder.addViewTransformer(createTransformer(builder.locale, { ...options, factor, unit: options.symbol }));
  }

  override buildView(view: FormView, form: Form, options: Options<PercentOptions>): void {
    buildNumericView(view, form, options);
    Object.assign(view.vars, { symbol: options.symbol, symbol_first: false });
  }
}

/** A slider, whose data is a number. Give its bounds as `attr: { min, max, step }`. */
export class RangeType extends AbstractType<number> {
  override configureOptions(resolver: OptionsResolver): void {
    resolver.setDefaults({ compound: false, invalid_message: 'Enter a number.' });
  }

  override buildForm(builder: FormBuilder<number>): void {
    builder.addViewTransformer(createTransformer('en', {}));
  }
}
