import { semantics } from '../../expression-language/index.ts';
import { classValidator } from '../class-validator/library.ts';
import { defineBuiltIn } from '../definition/defineConstraint.ts';
import type { OptionKinds, OptionValues } from '../definition/options.ts';
import { MESSAGES } from '../messages.ts';
import { checkBounds, textOf, verifyBounds, verifyNormalizer } from './helpers.ts';

const COUNTERS = {
  codepoints: (text: string) => text.length - (text.match(/[\u{10000}-\u{10ffff}]/gu)?.length ?? 0),
  bytes: (text: string) => Buffer.byteLength(text),
  graphemes: (text: string) => Iterator.from(new Intl.Segmenter().segment(text)).reduce((count) => count + 1, 0),
};

export const Length = defineBuiltIn({
  name: 'Length',
  options: {
    min: 'number',
    max: 'number',
    exactly: 'number',
    countUnit: ['codepoints', 'graphemes', 'bytes'],
    normalizer: 'callback',
  },
  defaultOption: 'exactly',
  messages: { minMessage: MESSAGES.tooShort, maxMessage: MESSAGES.tooLong, exactMessage: MESSAGES.exactLength },
  verify: (options) => verifyBounds(options) || verifyNormalizer(options),
  validate(value, options, context) {
    const text = textOf(value, context, options.normalizer);
    if (text !== undefined) {
      checkBounds(COUNTERS[options.countUnit ?? 'codepoints'](text), options, ['too_short', 'too_long'], context);
    }
  },
});

function matches(text: string, pattern: unknown): boolean {
  return pattern instanceof RegExp ? text.search(pattern) !== -1 : semantics.binaryOperations.matches(text, pattern);
}

export const Regex = defineBuiltIn({
  name: 'Regex',
  options: { pattern: 'any', match: 'boolean', htmlPattern: 'any', normalizer: 'callback' },
  defaultOption: 'pattern',
  required: ['pattern'],
  messages: { message: MESSAGES.format },
  verify(options) {
    matches('', options.pattern);
    return verifyNormalizer(options);
  },
  validate(value, { pattern, match = true, normalizer, message }, context) {
    const text = value === '' ? undefined : textOf(value, context, normalizer);
    if (text !== undefined && matches(text, pattern) !== match) {
      context.addViolation(message, { code: 'regex_failed', parameters: { pattern: String(pattern) } });
    }
  },
});

type Format<Kinds extends OptionKinds> = ReturnType<
  typeof defineBuiltIn<Kinds & { normalizer: 'callback' }, { message: string }>
>;

/** A constraint on the form of text. As all of these, it leaves an empty value to `NotBlank`. */
export function defineFormat<const Kinds extends OptionKinds = Record<never, never>>(
  name: string,
  message: string,
  test: (text: string, options: OptionValues<Kinds>) => boolean,
  kinds?: Kinds,
): Format<Kinds> {
  const code = `invalid_${name.replace(/(?<=.)[A-Z]/g, '_$&').toLowerCase()}`;
  return defineBuiltIn({
    name,
    options: { ...kinds, normalizer: 'callback' },
    messages: { message },
    verify: verifyNormalizer,
    validate(value, options, context) {
      const text = value === '' ? undefined : textOf(value, context, options.normalizer);
      // validator.js throws on half a surrogate pair.
      if (text !== undefined && !(text.isWellFormed() && test(text, options as OptionValues<Kinds>))) {
        context.addViolation(options.message, {
          code,
          parameters: { format: name.replace('Address', '').toUpperCase() },
        });
      }
    },
  }) as Format<Kinds>;
}

export const Email = defineFormat(
  'Email',
  MESSAGES.email,
  (text, { mode = 'html5' }) =>
    // A quoted name may hold a line break, which has no place in a mail header.
    !/\p{Cc}/u.test(text) &&
    (mode === 'strict' || !text.startsWith('"')) &&
    classValidator().isEmail(text, { require_tld: mode !== 'html5-allow-no-tld' }),
  { mode: ['html5', 'html5-allow-no-tld', 'strict'] },
);

export const Url = defineFormat(
  'Url',
  MESSAGES.url,
  (text, { protocols = ['http', 'https'], relativeProtocol, requireTld = false }) => {
    const allowed = [protocols].flat();
    const url = relativeProtocol && text.startsWith('//') ? `${allowed[0]}:${text}` : text;
    const options = { protocols: allowed, require_protocol: true, require_tld: requireTld, allow_underscores: true };
    return /^[a-z][a-z\d+.-]*:\/\//i.test(url) && classValidator().isURL(url, options);
  },
  { protocols: 'strings', relativeProtocol: 'boolean', requireTld: 'boolean' },
);
