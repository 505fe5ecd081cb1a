/** Values by placeholder: `{ '%name%': 'Ada' }`, or `{ name: 'Ada' }` for an ICU message. */
export type TranslationParameters = Readonly<Record<string, unknown>>;

/** The part of a translator that a translatable object uses. */
interface Translating {
  trans(id: string, parameters?: TranslationParameters, domain?: string, locale?: string): string;
}

/** Something that can translate itself. It can stand for a message id, and for a parameter's value. */
export interface TranslatableInterface {
  trans(translator: Translating, locale?: string): string;
}

export function isTranslatable(value: unknown): value is TranslatableInterface {
  return typeof value === 'object' && typeof (value as { trans?: unknown } | null)?.trans === 'function';
}

/** A message that is translated later, when the locale is known. */
export class TranslatableMessage implements TranslatableInterface {
  constructor(
    readonly id: string,
    readonly parameters: TranslationParameters = {},
    readonly domain?: string,
  ) {}

  trans(translator: Translating, locale?: string): string {
    return translator.trans(this.id, this.parameters, this.domain, locale);
  }

  toString(): string {
    return this.id;
  }
}

/** Short for `new TranslatableMessage()`. */
export function t(id: string, parameters?: TranslationParameters, domain?: string): TranslatableMessage {
  return new TranslatableMessage(id, parameters, domain);
}
