import { isPlainObject } from '../../../support/index.ts';
import { t } from '../../../translation/index.ts';
import type { FormBuilder } from '../../building/FormBuilder.ts';
import type { Form } from '../../Form.ts';
import type { Options, Text } from '../../FormOptions.ts';
import type { ClockPart } from '../../intl/WallClock.ts';
import { humanize } from '../baseType.ts';
import { ChoiceType } from '../choice/ChoiceType.ts';
import { TextType } from '../textTypes.ts';
import type { Parts, TemporalOptions } from './dateTransformers.ts';

export interface PartOptions extends TemporalOptions {
  /** The empty choice of every select, or of each by its name. */
  placeholder: Text | false | Partial<Record<ClockPart, Text | false>> | undefined;
}

export function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_item, index) => first + index);
}

/** A part's share of the `empty_data` of the whole. */
export function emptyPart({ empty_data: given }: Options, name: string): (form: Form) => Promise<unknown> {
  return async (form) =>
    ((typeof given === 'function' ? await given(form.parent!) : given) as Parts | null)?.[name] ?? '';
}

/** Adds a select or a text input for each part of a date or a time. */
export function addPartFields(
  builder: FormBuilder,
  options: Options<PartOptions>,
  parts: ReadonlyArray<readonly [name: ClockPart, choices: readonly number[], label: (value: number) => string]>,
): void {
  const { required, invalid_message, invalid_message_parameters, placeholder } = options;
  for (const [name, choices, label] of parts) {
    const shared = {
      required,
      invalid_message,
      invalid_message_parameters,
      error_bubbling: true,
      empty_data: emptyPart(options, name),
    };
    const attr = { 'aria-label': t(humanize(name), {}, 'validators') };
    if (options.widget === 'text') {
      builder.add(name, TextType, {
        ...shared,
        attr: { ...attr, size: name === 'year' ? 4 : 2, inputmode: 'numeric' },
      });
    } else {
      builder.add(name, ChoiceType, {
        ...shared,
        attr,
        choices,
        choice_label: label,
        choice_translation_domain: false,
        placeholder: (isPlainObject(placeholder) ? placeholder[name] : placeholder) as Text | undefined,
      });
    }
  }
}
