import { AbstractType } from '../building/AbstractType.ts';
import type { OptionsResolver } from '../building/OptionsResolver.ts';
import type { Form } from '../Form.ts';
import type { FormOptions, Options } from '../FormOptions.ts';
import type { FormView } from '../FormView.ts';
import { buildBaseView, configureBaseOptions } from './baseType.ts';

/** The default of `empty_data` for a form with a `data_class`. An optional form that is left empty gives null. */
function instantiate(form: Form): unknown {
  return form.isEmpty && !form.isRequired ? null : Reflect.construct(form.options.data_class!, []);
}

/** A group of fields, and the parent of every type but the buttons. */
export class FormType extends AbstractType {
  override readonly parent = null;

  /** @internal */
  constructor(private readonly defaults: Partial<FormOptions> = {}) {
    super();
  }

  override configureOptions(resolver: OptionsResolver): void {
    configureBaseOptions(resolver);
    resolver
      .setDefined('data')
      .setDefaults({
        data_class: null,
        required: true,
        trim: true,
        mapped: true,
        property_path: null,
        getter: null,
        setter: null,
        by_reference: true,
        inherit_data: false,
        compound: true,
        method: 'POST',
        action: '',
        label_attr: {},
        help: null,
        help_attr: {},
        help_html: false,
        help_translation_parameters: {},
        constraints: [],
        error_mapping: {},
        invalid_message: 'This entry cannot be used.',
        invalid_message_parameters: {},
        allow_extra_fields: false,
        extra_fields_message: 'The form was sent with fields that it does not have: {{ extra_fields }}.',
        csrf_protection: true,
        csrf_field_name: '_token',
        csrf_token_id: null,
        csrf_message: 'The form has expired. Please send it again.',
      })
      .setLazyDefault('empty_data', (options) =>
        options.data_class ? instantiate : options.compound ? () => ({}) : '',
      )
      .setLazyDefault('error_bubbling', (options) => options.compound && !options.inherit_data)
      .setAllowedTypes('data_class', 'function', 'null')
      .setAllowedTypes('property_path', 'string', 'null')
      .setAllowedTypes('required', 'boolean')
      .setAllowedTypes('mapped', 'boolean')
      .setAllowedTypes('method', 'string')
      .addNormalizer('method', (_options, method) => method.toUpperCase())
      .setDefaults(this.defaults);
  }

  override buildView(view: FormView, form: Form, options: Options): void {
    buildBaseView(view, form);
    const parent = view.parent?.vars;
    Object.assign(view.vars, {
      errors: form.errors,
      valid: !form.isSubmitted || form.isValid,
      submitted: form.isSubmitted,
      value: form.viewData,
      data: form.data,
      required: form.isRequired,
      compound: options.compound,
      method: options.method,
      action: options.action,
      label_attr: options.label_attr,
      help: options.help,
      help_attr: options.help_attr,
      help_html: options.help_html,
      help_translation_parameters: {
        ...(parent?.help_translation_parameters as object),
        ...options.help_translation_parameters,
      },
    });
  }

  override finishView(view: FormView): void {
    view.vars.multipart ||= view.children.values().some((child) => child.vars.multipart);
  }
}
