import type { DataClass } from '../FormOptions.ts';
import { TextType } from '../types/textTypes.ts';
import type { TypeClass } from './AbstractType.ts';
import type { Blueprint } from './FormConfig.ts';
import type { Guess, TypeGuesserInterface } from './TypeGuesserInterface.ts';

interface Field {
  type: TypeClass;
  options: Readonly<Record<string, unknown>>;
  limits?: Guess['limits'];
}

/** The type and options of a field. One that names its type gets only the guessed options that go with that type. */
export function guessField(
  { name, type, options }: Blueprint,
  dataClass: DataClass | undefined,
  guessers: readonly TypeGuesserInterface[],
): Field {
  if (dataClass === undefined || options.mapped === false || options.setter !== undefined) {
    return { type: type ?? TextType, options };
  }
  const guesses = guessers
    .flatMap((guesser) => guesser.guess(dataClass, (options.property_path as string | undefined) ?? name) ?? [])
    .sort((first, second) => (second.confidence ?? 0) - (first.confidence ?? 0));
  const limits = guesses.find((guess) => guess.limits)?.limits;
  const best = guesses.find((guess) => guess.type !== undefined && (type === undefined || guess.type === type));
  if (type !== undefined) {
    return { type, options: { ...best?.options, ...options }, limits };
  }
  const required = guesses.flatMap((guess) => guess.required ?? []);
  const attr: Record<string, unknown> = Object.assign({}, ...guesses.map((guess) => guess.attr).reverse());
  const maxLengths = guesses.flatMap((guess) => (guess.attr?.maxlength as number | undefined) ?? []);
  return {
    type: best?.type ?? TextType,
    options: {
      ...(required.length > 0 && { required: required.includes(true) }),
      ...best?.options,
      ...options,
      attr: {
        ...attr,
        ...(maxLengths.length > 0 && { maxlength: Math.min(...maxLengths) }),
        ...(options.attr as object),
      },
    },
    limits,
  };
}
