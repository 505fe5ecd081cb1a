/** The defaults of the filters for dates and numbers. */
export interface FormatOptions {
  /** The zone in which dates are read and shown. `UTC` by default, whatever the machine's is. */
  readonly timezone?: string | undefined;
  /** For the filter `date`. `F j, Y H:i` by default. */
  readonly dateFormat?: string | undefined;
  /** For the filter `date` on the result of `diff()`. `%d days` by default. */
  readonly intervalFormat?: string | undefined;
  /** For the filter `number_format`. */
  readonly numberFormat?:
    | { readonly decimals?: number; readonly decimalPoint?: string; readonly thousandsSeparator?: string }
    | undefined;
  /** For `format_number`, `format_date` and the like: a locale, or a function that gives the current one. `en` by default. */
  readonly locale?: string | (() => string) | undefined;
}
