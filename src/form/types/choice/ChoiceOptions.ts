import type { MaybePromise } from '../../../support/index.ts';
import type { FormBuilder } from '../../building/FormBuilder.ts';
import type { Attributes, Text } from '../../FormOptions.ts';

/** Labels with their values, where a nested table is a group; or a list of values. */
export type Choices = Readonly<Record<string, unknown>> | ReadonlyMap<string, unknown> | Iterable<unknown>;

/** A property path, or a function of the choice and its key. */
export type Picker<T> = string | { pick(choice: unknown, key: string | undefined): MaybePromise<T> }['pick'];

export interface ChoiceOptions {
  choices: Choices | null;
  /** Gives the choices when the form is built, if `choices` does not. */
  choice_loader: ((builder: FormBuilder) => MaybePromise<Choices>) | null;
  multiple: boolean;
  /** Radio buttons or checkboxes in place of a select. */
  expanded: boolean;
  /** The label of the empty choice; false for none. */
  placeholder: Text | false | null;
  choice_label: Picker<Text | false> | false | null;
  choice_value: Picker<unknown> | null;
  choice_name: Picker<string> | null;
  /** Attributes by label, or for each choice. */
  choice_attr: Readonly<Record<string, Attributes>> | Picker<Attributes> | null;
  choice_filter: Picker<unknown> | null;
  group_by: Picker<unknown> | null;
  /** Choices to show first. */
  preferred_choices: Iterable<unknown> | Picker<unknown>;
  /** True for the field's domain; false translates nothing. */
  choice_translation_domain: string | boolean | null;
}
