import type { MaybePromise } from '../support/index.ts';
import type { TranslatableInterface, TranslationParameters } from '../translation/index.ts';
import type { Form } from './Form.ts';
import type { FieldConstraints, ValidationGroups } from './validation/groups.ts';

export type Attributes = Readonly<Record<string, unknown>>;
export type Text = string | TranslatableInterface;
export type DataClass<T = object> = abstract new (...values: never[]) => T;

/** The options of every field and button. */
export interface BaseOptions {
  /** By default made from the name; false for none. */
  label: Text | false | null;
  /** A label in which `%name%` and `%id%` are filled in. Children inherit it. */
  label_format: string | null;
  /** Prints the label without escaping it. */
  label_html: boolean;
  label_translation_parameters: TranslationParameters;
  /** By default the parent's; false translates nothing. */
  translation_domain: string | false | null;
  attr: Attributes;
  attr_translation_parameters: TranslationParameters;
  row_attr: Attributes;
  /** Shows the value and ignores what is sent. */
  disabled: boolean;
  /** Takes the place of the name in the field's own theme blocks. */
  block_name: string | null;
  /** A further prefix for theme blocks. */
  block_prefix: string | null;
  /** Fields with a higher one are shown first. */
  priority: number;
  /** By default the parent's; false for no validation. On a button, it applies when that is clicked. */
  validation_groups: ValidationGroups | ((form: Form) => MaybePromise<ValidationGroups>) | null;
}

/** The options of every form and field. */
export interface FormOptions extends BaseOptions {
  /** A value to show in place of the parent's. */
  data: unknown;
  /** The class of the data, which is instantiated when there is none. */
  data_class: DataClass | null;
  /** What an empty field counts as, or a function that gives it. */
  empty_data: ((form: Form) => unknown) | object | string | number | boolean | null;
  /** Marks it as required for browsers. Constraints do the checking. */
  required: boolean;
  trim: boolean;
  /** Whether it is read from and written to the parent's data. */
  mapped: boolean;
  /** Where that is, such as `address.city`. By default the name. */
  property_path: string | null;
  getter: ((data: never, form: Form) => unknown) | null;
  setter: ((data: never, value: never, form: Form) => unknown) | null;
  /** False makes an embedded form change a copy of its object. */
  by_reference: boolean;
  /** Makes a group of fields work on the parent's data. */
  inherit_data: boolean;
  /** Whether it has fields of its own. */
  compound: boolean;
  method: string;
  action: string;
  label_attr: Attributes;
  help: Text | null;
  help_attr: Attributes;
  help_html: boolean;
  help_translation_parameters: TranslationParameters;
  constraints: FieldConstraints;
  /** Passes its errors to the parent. */
  error_bubbling: boolean;
  /** The field for the violations of a property path; `.` stands for the form's own. */
  error_mapping: Readonly<Record<string, string>>;
  /** The message for input that cannot be read. */
  invalid_message: string;
  invalid_message_parameters: TranslationParameters;
  allow_extra_fields: boolean;
  extra_fields_message: string;
  csrf_protection: boolean;
  csrf_field_name: string;
  /** By default the form's name. */
  csrf_token_id: string | null;
  csrf_message: string;
}

/** The options that a type is given: all are filled in. */
export type Options<Own = object> = Readonly<FormOptions & Own>;
