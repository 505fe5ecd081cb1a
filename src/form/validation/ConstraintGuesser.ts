import type { ConstraintInfo, Validator } from '../../validator/index.ts';
import type { TypeClass } from '../building/AbstractType.ts';
import type { Guess, TypeGuesserInterface } from '../building/TypeGuesserInterface.ts';
import type { DataClass } from '../FormOptions.ts';
import { CheckboxType } from '../types/CheckboxType.ts';
import { ChoiceType } from '../types/choice/ChoiceType.ts';
import { CountryType, CurrencyType, LanguageType, LocaleType, TimezoneType } from '../types/choice/intlTypes.ts';
import { DateTimeType } from '../types/date/DateTimeType.ts';
import { DateType } from '../types/date/DateType.ts';
import { TimeType } from '../types/date/TimeType.ts';
import { FileType } from '../types/FileType.ts';
import { IntegerType, NumberType } from '../types/numberTypes.ts';
import { EmailType, UrlType } from '../types/textTypes.ts';

type Values = Readonly<Record<string, unknown>>;

const TYPES: Readonly<Record<string, TypeClass>> = {
  Email: EmailType,
  Url: UrlType,
  Country: CountryType,
  Language: LanguageType,
  Locale: LocaleType,
  Currency: CurrencyType,
  Timezone: TimezoneType,
  IsTrue: CheckboxType,
  IsFalse: CheckboxType,
};
const TEMPORAL_TYPES: Readonly<Record<string, TypeClass>> = { Date: DateType, Time: TimeType, DateTime: DateTimeType };
const VALUE_TYPES: Readonly<Record<string, TypeClass>> = {
  integer: IntegerType,
  int: IntegerType,
  number: NumberType,
  float: NumberType,
  boolean: CheckboxType,
  bool: CheckboxType,
  Date: DateTimeType,
};

function numbers(values: Values): Values {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => typeof value === 'number'));
}

/** A browser matches the whole value, with the flag `v`, so only an expression that means the same there is passed on. */
function htmlPatternOf({ pattern, match, htmlPattern }: Values): unknown {
  if (htmlPattern !== undefined && htmlPattern !== null) {
    return htmlPattern || undefined;
  }
  const [, source] = /^\/\^(.*)(?<!\\)\$\/[uv]?$/s.exec(String(pattern)) ?? [];
  try {
    return source === undefined || match === false || source.includes('|') ? undefined : new RegExp(source, 'v').source;
  } catch {
    return undefined;
  }
}

function guessFrom({ name, options }: ConstraintInfo): Guess {
  switch (name) {
    case 'Length':
      return {
        attr: numbers({ minlength: options.exactly ?? options.min, maxlength: options.exactly ?? options.max }),
      };
    case 'Range': {
      const attr = numbers({ min: options.min, max: options.max });
      return Object.keys(attr).length === 0 ? {} : { type: NumberType, confidence: 0, attr };
    }
    case 'Regex':
      return { attr: { pattern: htmlPatternOf(options) } };
    case 'Type':
      return { type: VALUE_TYPES[String(options.type)] };
    case 'Choice':
      return Array.isArray(options.choices)
        ? { type: ChoiceType, options: { choices: options.choices, multiple: options.multiple === true } }
        : {};
    case 'File':
    case 'Image': {
      const extensions = Array.isArray(options.extensions)
        ? options.extensions.map((extension) => `.${extension as string}`)
        : [];
      const accept = (extensions.length > 0 ? extensions : [options.mimeTypes ?? []].flat()).join(',');
      return { type: FileType, attr: { accept: accept || (name === 'Image' ? 'image/*' : undefined) } };
    }
    default:
      return name in TEMPORAL_TYPES
        ? { type: TEMPORAL_TYPES[name], options: { input: 'string' } }
        : { type: TYPES[name] };
  }
}

/** Guesses from the constraints of a property in the group `Default`. */
export class ConstraintGuesser implements TypeGuesserInterface {
  constructor(private readonly validator: Validator) {}

  guess(dataClass: DataClass, property: string): Guess | undefined {
    const constraints = this.validator.constraintsOf(dataClass as never, property, 'Default');
    if (constraints.length === 0) {
      return undefined;
    }
    const guesses = constraints.map((constraint) => ({ confidence: 2, ...guessFrom(constraint) }));
    const best = guesses.filter(({ type }) => type).sort((first, second) => second.confidence! - first.confidence!)[0];
    // "required" on a checkbox means that it must be checked.
    const demands = best?.type === CheckboxType ? ['IsTrue'] : ['NotBlank', 'NotNull'];
    const required = constraints.some(
      ({ name, conditional, options }) => demands.includes(name) && !conditional && options.allowNull !== true,
    );
    return { ...best, required, attr: Object.assign({}, ...guesses.map(({ attr }) => attr)) };
  }
}
