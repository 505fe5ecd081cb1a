import { andThen, isPlainObject, isThenable, type MaybePromise } from 'partita/support';
import { isTranslatable, t, Translator } from 'partita/translation';
import {
  type ExpressionNode,
  type StatementNode,
  type TemplateNode,
  TwigError,
  type TwigExtensionInterface,
  TwigFilter,
  TwigFunction,
  type TwigNode,
  type TwigTag,
  walk,
} from 'partita/twig';
import { TAG_FILTER, translationCallOf } from './translationCalls.ts';
import { DEFAULT_DOMAIN_TAG, TRANSLATION_TAGS } from './translationTags.ts';

type Values = Record<string, unknown>;
type Name = string | null | undefined;

function toValues(given: unknown, count?: unknown): Values {
  const values: unknown = given instanceof Map ? Object.fromEntries(given) : (given ?? {});
  if (!isPlainObject(values) && !Array.isArray(values)) {
    throw new TwigError(
      'runtime',
      "The parameters of a message are a map, and come before its domain: trans({}, 'domain').",
    );
  }
  return count === undefined || count === null ? { ...values } : { ...values, '%count%': count };
}

/** Numbers and dates stay as they are, to choose plural forms and to be formatted. They cannot hold markup. */
function isHarmless(value: unknown): boolean {
  return typeof value === 'string'
    ? /^-?[\d.]+$/.test(value)
    : ['number', 'bigint', 'boolean'].includes(typeof value) || value instanceof Date;
}

/** A default domain lasts to the end of its block, macro or template, and does not reach into an `embed`. */
function applyDefaultDomain(body: readonly StatementNode[], inherited: ExpressionNode | null): void {
  // The walk goes on into each domain that it places, which must not get one itself.
  const placed = new Set<TwigNode>();
  let domain = inherited;
  walk(body, (node) => {
    if (node.type === 'block' || node.type === 'macro' || node.type === 'template') {
      applyDefaultDomain(node.body, node.type === 'template' ? null : domain);
      return false;
    }
    if (node.type === 'marker' && node.name === DEFAULT_DOMAIN_TAG) {
      domain = node.value;
      return false;
    }
    const found = translationCallOf(node);
    if (domain !== null && found?.call.type === 'filter' && found.domain === undefined && !placed.has(node)) {
      const value = structuredClone(domain);
      walk(value, (part) => void placed.add(part));
      found.call.arguments.push({ name: 'domain', value });
    }
    return true;
  });
}

/** `trans` and `transchoice` as tags and filters, `trans_default_domain`, and the function `t`. */
export class TranslationExtension implements TwigExtensionInterface {
  constructor(private readonly translator: Translator) {}

  getFilters(): TwigFilter[] {
    const parameters = ['arguments?', 'domain?', 'locale?', 'count?'];
    const transChoice = (message: unknown, count: unknown, values: unknown, domain: Name, locale: Name): string =>
      this.trans(message, values, domain, locale, count);
    return [
      new TwigFilter('trans', this.trans.bind(this), { parameters }),
      new TwigFilter('transchoice', transChoice, { parameters: ['count', ...parameters.slice(0, 3)] }),
      new TwigFilter(TAG_FILTER, this.transTag.bind(this), {
        parameters: [...parameters, 'variables', 'print'],
        isSafe: ['all'],
      }),
    ];
  }

  getFunctions(): TwigFunction[] {
    const create = (message: unknown, values: unknown, domain: Name): unknown =>
      t(String(message), toValues(values), domain ?? undefined);
    return [new TwigFunction('t', create, { parameters: ['message', 'parameters?', 'domain?'] })];
  }

  getTags(): readonly TwigTag[] {
    return TRANSLATION_TAGS;
  }

  visitTemplate(template: TemplateNode): void {
    applyDefaultDomain(template.body, null);
  }

  private trans(message: unknown, values: unknown, domain: Name, locale: Name, count: unknown): string {
    if (isTranslatable(message)) {
      // It has its own parameters, so the first argument can be the locale.
      return message.trans(this.translator, typeof values === 'string' ? values : (locale ?? undefined));
    }
    const id = message === null || message === undefined || message === false ? '' : String(message as string);
    return id && this.translator.trans(id, toValues(values, count), domain ?? undefined, locale ?? undefined);
  }

  /** The message is the author's and is printed as it is. Its values may be anyone's, and are escaped. */
  private transTag(
    message: string,
    given: unknown,
    domain: Name,
    locale: Name,
    count: unknown,
    variables: unknown,
    print: (value: unknown) => MaybePromise<unknown>,
  ): MaybePromise<string> {
    const entries = Object.entries({ ...toValues(variables), ...toValues(given, count) });
    const escaped = entries.map(([, value]) => {
      const plain = isTranslatable(value) ? value.trans(this.translator, locale ?? undefined) : value;
      return isHarmless(plain) ? plain : print(plain);
    });
    return andThen(escaped.some(isThenable) ? Promise.all(escaped) : escaped, (values) => {
      const parameters = Object.fromEntries(entries.map(([name], index) => [name, values[index]]));
      return this.translator.trans(message, parameters, domain ?? undefined, locale ?? undefined);
    });
  }
}
