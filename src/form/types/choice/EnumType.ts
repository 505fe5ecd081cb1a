import { AbstractType } from '../../building/AbstractType.ts';
import type { OptionsResolver } from '../../building/OptionsResolver.ts';
import { humanize } from '../baseType.ts';
import type { ChoiceOptions } from './ChoiceOptions.ts';
import { ChoiceType } from './ChoiceType.ts';

interface EnumOptions extends ChoiceOptions {
  /** A TypeScript enum, an object of constants, or a list of values. */
  class: Readonly<Record<string, string | number>> | ReadonlyArray<string | number>;
}

function membersOf(members: EnumOptions['class']): Array<[string, string | number]> {
  if (Array.isArray(members)) {
    return members.map((value) => [String(value), value]);
  }
  const table = members as Readonly<Record<string, string | number>>;
  // A numeric enum also maps each number back to its name.
  return Object.entries(table).filter(
    ([key, value]) => typeof table[value] !== 'number' || String(table[value]) !== key,
  );
}

/** A member of an enum. `InReview` and `IN_REVIEW` are labelled "In review". */
export class EnumType extends AbstractType<unknown, EnumOptions> {
  override readonly parent = ChoiceType;

  override configureOptions(resolver: OptionsResolver<EnumOptions>): void {
    resolver
      .setRequired('class')
      .setAllowedTypes('class', 'object', 'array')
      .setLazyDefault('choices', (options) => membersOf(options.class).map(([, value]) => value))
      .setLazyDefault('choice_label', (options) => {
        const names = new Map<unknown, string>(membersOf(options.class).map(([name, value]) => [value, name]));
        return (value, key) => key ?? humanize(names.get(value) ?? String(value));
      });
  }
}
