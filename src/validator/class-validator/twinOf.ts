type Twin = [name: string, options?: Record<string, unknown>];

const TWINS: Record<string, (...args: unknown[]) => Twin> = {
  isDefined: () => ['NotNull'],
  isNotEmpty: () => ['NotBlank'],
  isLength: (min, max) => ['Length', { min, max }],
  minLength: (min) => ['Length', { min }],
  maxLength: (max) => ['Length', { max }],
  min: (min) => ['Range', { min }],
  max: (max) => ['Range', { max }],
  minDate: (min) => ['Range', { min }],
  maxDate: (max) => ['Range', { max }],
  isPositive: () => ['Positive'],
  isNegative: () => ['Negative'],
  isEmail: () => ['Email'],
  isUrl: () => ['Url'],
  matches: (pattern, flags) => ['Regex', { pattern: new RegExp(pattern as RegExp, flags as string | undefined) }],
  isIn: (choices) => ['Choice', { choices }],
  isEnum: (_entity, choices) => ['Choice', { choices }],
  equals: (value) => (value === true ? ['IsTrue'] : ['IdenticalTo', { value }]),
  arrayNotEmpty: () => ['Count', { min: 1 }],
  arrayMinSize: (min) => ['Count', { min }],
  arrayMaxSize: (max) => ['Count', { max }],
  isString: () => ['Type', { type: 'string' }],
  isInt: () => ['Type', { type: 'integer' }],
  isNumber: () => ['Type', { type: 'number' }],
  isBoolean: () => ['Type', { type: 'boolean' }],
  isDate: () => ['Type', { type: 'Date' }],
  isArray: () => ['Type', { type: 'array' }],
  isTimeZone: () => ['Timezone'],
  isLocale: () => ['Locale'],
  isISO6391: () => ['Language'],
  isISO31661Alpha2: () => ['Country'],
  isISO4217CurrencyCode: () => ['Currency'],
};

/** A decorator under the name and options of the `Assert` constraint that means the same, or else under its own. */
export function twinOf(
  name: string,
  args: readonly unknown[],
  isRestricted: boolean,
): { name: string; options: Record<string, unknown> } {
  const [twin, options = {}]: Twin =
    Object.hasOwn(TWINS, name) && !isRestricted
      ? TWINS[name]!(...args)
      : [name, args.some((item) => item !== undefined) ? { arguments: args } : {}];
  return { name: twin, options };
}
