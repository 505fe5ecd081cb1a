import { channel } from 'node:diagnostics_channel';
import { LRUCache } from 'lru-cache';
import type { RequestStack } from '../http-foundation/index.ts';
import { Scoped } from '../scope/index.ts';
import { Catalogue, DEFAULT_DOMAIN, type Message, parseDomain } from './catalogue/Catalogue.ts';
import type { CatalogueFiles } from './catalogue/CatalogueFiles.ts';
import { flattenMessages } from './catalogue/flattenMessages.ts';
import { formatIcu } from './format/formatIcu.ts';
import { formatPlain } from './format/formatPlain.ts';
import { isLocale, localeChain, normalizeLocale } from './locale/locales.ts';
import { isTranslatable, type TranslatableInterface, type TranslationParameters } from './TranslatableMessage.ts';
import { TranslationError } from './TranslationError.ts';

const lookups = channel('partita.translation');

export interface TranslatorOptions {
  /** The locale while no other is chosen. The default is `en`. */
  defaultLocale?: string | undefined;
  /** The locales to try, in order, after a locale and its parents. */
  fallbacks?: readonly string[] | undefined;
  files?: CatalogueFiles | undefined;
  /** With it, the current locale is that of the current request. */
  requests?: RequestStack | undefined;
}

/** A message, and the locale whose catalogue has it. */
export interface FoundMessage extends Message {
  readonly locale: string;
}

/** Translates messages. One instance serves all requests, each in its own locale. */
export class Translator {
  readonly defaultLocale: string;
  private readonly fallbacks: readonly string[];
  private readonly added = new Map<string, Catalogue>();
  private readonly chosen = new Scoped<string>('The locale');
  private readonly overridden = new Scoped<{ locale: string }>('The locale');
  /** Bounded, because locales come from requests. */
  private readonly chains = new LRUCache<string, readonly string[]>({ max: 256 });

  constructor(private readonly options: TranslatorOptions = {}) {
    this.defaultLocale = normalizeLocale(options.defaultLocale || 'en');
    this.fallbacks = (options.fallbacks ?? []).map(normalizeLocale);
  }

  /** The locale of the current request, command or job. Setting it affects no other. */
  get locale(): string {
    const locale = this.overridden.peek()?.locale ?? this.options.requests?.current?.locale ?? this.chosen.peek();
    // A route's `_locale` is whatever the visitor typed.
    return isLocale(locale) ? locale : this.defaultLocale;
  }

  set locale(locale: string) {
    normalizeLocale(locale);
    const holder = this.overridden.peek() ?? this.options.requests?.current;
    if (holder) {
      holder.locale = locale;
    } else {
      this.chosen.set(locale);
    }
  }

  /** Runs `work`, and all that it starts, in another locale. What runs beside it keeps its own. */
  withLocale<T>(locale: string, work: () => T): T {
    normalizeLocale(locale);
    return this.overridden.run({ locale }, work);
  }

  /** The message in the locale, or in its first fallback that has it, or else the id; with its parameters filled in. */
  trans(
    id: string | TranslatableInterface,
    parameters: TranslationParameters = {},
    domain?: string,
    locale?: string,
  ): string {
    if (isTranslatable(id)) {
      return id.trans(this, locale);
    }
    const chain = this.localesFor(locale);
    const found = this.findIn(chain, id, domain);
    const values = this.translateValues(parameters, chain[0]!);
    if (lookups.hasSubscribers) {
      lookups.publish({ id, domain: domain || DEFAULT_DOMAIN, locale: chain[0], found });
    }
    // An id that stands for itself is written in the language of the last fallback.
    const language = found?.locale ?? chain.at(-1)!;
    try {
      const isIcu = found?.isIcu ?? (domain ? parseDomain(domain).isIcu : false);
      return (isIcu ? formatIcu : formatPlain)(found?.text ?? id, values, language);
    } catch (error) {
      if (!(error instanceof TranslationError)) {
        throw error;
      }
      const name = `"${id}" (domain ${domain || DEFAULT_DOMAIN}, locale ${language})`;
      throw new TranslationError(error.code, `Cannot translate ${name}. ${error.message}`);
    }
  }

  /** The unformatted message that `trans` would use, or undefined when no catalogue has it. */
  find(id: string, domain?: string, locale?: string): FoundMessage | undefined {
    return this.findIn(this.localesFor(locale), id, domain);
  }

  /** The locales that are searched for one, in order: itself, its parents, and the fallbacks. */
  localesFor(locale?: string): readonly string[] {
    const name = locale || this.locale;
    let chain = this.chains.get(name);
    if (chain === undefined) {
      chain = localeChain(normalizeLocale(name), this.fallbacks);
      this.chains.set(name, chain);
    }
    return chain;
  }

  /** Adds messages for all requests, over those of the files. A domain that ends in `+intl-icu` holds ICU messages. */
  addMessages(locale: string, messages: Readonly<Record<string, unknown>>, domain = DEFAULT_DOMAIN): this {
    const key = normalizeLocale(locale);
    const catalogue = this.added.get(key) ?? new Catalogue();
    catalogue.add(parseDomain(domain), flattenMessages(messages));
    this.added.set(key, catalogue);
    return this;
  }

  private findIn(chain: readonly string[], id: string, domain: string | undefined): FoundMessage | undefined {
    const name = domain ? parseDomain(domain).domain : DEFAULT_DOMAIN;
    for (const locale of chain) {
      const message = this.added.get(locale)?.get(id, name) ?? this.options.files?.catalogueOf(locale)?.get(id, name);
      if (message !== undefined) {
        return { text: message.text, isIcu: message.isIcu, locale };
      }
    }
    return undefined;
  }

  private translateValues(parameters: TranslationParameters, locale: string): Map<string, unknown> {
    const values = new Map<string, unknown>();
    for (const name of Object.keys(parameters)) {
      const value = parameters[name];
      values.set(name, isTranslatable(value) ? value.trans(this, locale) : value);
    }
    return values;
  }
}
