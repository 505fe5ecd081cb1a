import { MESSAGES } from '../messages.ts';
import { formatValue } from '../values.ts';

export interface BuiltInMessage {
  readonly message: string;
  readonly parameters?: Record<string, unknown>;
  readonly plural?: number;
}

type Describe = (args: readonly unknown[], value: unknown) => BuiltInMessage;

function counted(message: string, limit: unknown): BuiltInMessage {
  return { message, parameters: { limit }, plural: Number(limit) };
}

function comparing(message: string, given: unknown): BuiltInMessage {
  const shown = formatValue(typeof given === 'function' ? given() : given);
  return { message, parameters: { limit: shown, compared_value: shown, text: shown } };
}

function lengthMessage([min, max]: readonly unknown[], value: unknown): BuiltInMessage {
  if (min === max) {
    return counted(MESSAGES.exactLength, min);
  }
  const isLong = typeof value === 'string' && Array.from(value).length > Number(max ?? Infinity);
  return isLong ? counted(MESSAGES.tooLong, max) : counted(MESSAGES.tooShort, min);
}

function words(names: string, describe: (word: string) => BuiltInMessage): Array<[string, Describe]> {
  return names.split(/\s+/).map((word) => [word.split(':')[0]!, () => describe(word.split(':')[1] ?? word.slice(2))]);
}

const PLAIN: Partial<Record<keyof typeof MESSAGES, string>> = {
  missing: 'isDefined',
  blank: 'isNotEmpty isNotEmptyObject',
  notBlank: 'isEmpty',
  email: 'isEmail',
  url: 'isUrl',
  hostname: 'isFqdn',
  phone: 'isPhoneNumber isMobilePhone',
  postalCode: 'isPostalCode',
  cardNumber: 'isCreditCard',
  color: 'isHexColor isRgbColor isHSL',
  date: 'isDate isDateString isIso8601',
  dateTime: 'isRFC3339',
  time: 'isMilitaryTime',
  timezone: 'isTimeZone',
  country: 'isISO31661Alpha2 isISO31661Alpha3 isISO31661Numeric',
  language: 'isISO6391',
  locale: 'isLocale',
  currency: 'isISO4217CurrencyCode',
  number: 'isNumber isNumberString isDecimal',
  integer: 'isInt',
  letters: 'isAlpha',
  lettersAndDigits: 'isAlphanumeric',
  lowercase: 'isLowercase',
  uppercase: 'isUppercase',
  weakPassword: 'isStrongPassword',
  choice: 'isIn isEnum',
  repeated: 'arrayUnique',
  invalid: 'isNotIn isInstance isByteLength isLatitude isLongitude isPort arrayContains arrayNotContains',
  format: `matches isCurrency isPassportNumber isIdentityCard isTaxId isHash isHexadecimal isOctal isLatLong isMongoId
    isBooleanString isFullWidth isHalfWidth isVariableWidth isMultibyte isSurrogatePair IsFirebasePushId`,
};

const FORMATS = `isUuid:UUID isIp:IP isJson:JSON isJwt:JWT isIBAN isBIC isIsbn:ISBN isISSN isIsin:ISIN isISRC isEAN
  isBase32 isBase58 isBase64 isAscii:ASCII isSemVer isMacAddress:MAC isMimeType:MIME isDataURI:data-URI
  isMagnetURI:magnet-URI isBtcAddress:Bitcoin isEthereumAddress:Ethereum`;

const DESCRIPTIONS = new Map<string, Describe>([
  ...Object.entries(PLAIN).flatMap(([key, names]) =>
    words(names, () => ({ message: MESSAGES[key as keyof typeof MESSAGES] })),
  ),
  ...words(FORMATS, (format) => ({ message: MESSAGES.namedFormat, parameters: { format } })),
  ...words('isString isBoolean isArray isObject', (type) => ({
    message: MESSAGES.type,
    parameters: { type: type.toLowerCase() },
  })),
  ...Object.entries<Describe>({
    isLength: lengthMessage,
    minLength: ([min]) => counted(MESSAGES.tooShort, min),
    maxLength: ([max]) => counted(MESSAGES.tooLong, max),
    arrayNotEmpty: () => counted(MESSAGES.tooFew, 1),
    arrayMinSize: ([min]) => counted(MESSAGES.tooFew, min),
    arrayMaxSize: ([max]) => counted(MESSAGES.tooMany, max),
    min: ([min]) => comparing(MESSAGES.atLeast, min),
    max: ([max]) => comparing(MESSAGES.atMost, max),
    minDate: ([min]) => comparing(MESSAGES.notBefore, min),
    maxDate: ([max]) => comparing(MESSAGES.notAfter, max),
    isPositive: () => comparing(MESSAGES.greater, 0),
    isNegative: () => comparing(MESSAGES.less, 0),
    isDivisibleBy: ([divisor]) => comparing(MESSAGES.multiple, divisor),
    equals: ([other]) => (other === true ? { message: MESSAGES.notTrue } : comparing(MESSAGES.equal, other)),
    notEquals: ([other]) => comparing(MESSAGES.notEqual, other),
    contains: ([text]) => comparing(MESSAGES.contains, text),
    notContains: ([text]) => comparing(MESSAGES.notContains, text),
  }),
]);

/** The translated message that stands in for the English one of a decorator that class-validator ships. */
export function builtInMessage(name: string, args: readonly unknown[], value: unknown): BuiltInMessage | undefined {
  return DESCRIPTIONS.get(name)?.(args, value);
}
