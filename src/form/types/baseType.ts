import type { OptionsResolver } from '../building/OptionsResolver.ts';
import type { Form } from '../Form.ts';
import type { FormView } from '../FormView.ts';

/** Declares the options that fields and buttons share. */
export function configureBaseOptions(resolver: OptionsResolver): void {
  resolver
    .setDefaults({
      label: null,
      label_format: null,
      label_html: false,
      label_translation_parameters: {},
      translation_domain: null,
      attr: {},
      attr_translation_parameters: {},
      row_attr: {},
      disabled: false,
      block_name: null,
      block_prefix: null,
      priority: 0,
      validation_groups: null,
    })
    .setAllowedTypes('attr', 'object')
    .setAllowedTypes('row_attr', 'object')
    .setAllowedTypes('disabled', 'boolean')
    .setAllowedTypes('priority', 'number');
}

/** `First name` for `firstName` and `first_name`. */
export function humanize(name: string): string {
  const words = name
    .replaceAll(/(?<=\p{Ll})(?=\p{Lu})|[_\s-]+/gu, ' ')
    .trim()
    .toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export function buildBaseView(view: FormView, form: Form): void {
  const { name, options } = form;
  const parent = view.parent?.vars;
  const blockName = options.block_name ?? name;
  const isNested = parent !== undefined && parent.full_name !== '';
  // A root's id starts with a letter, so that it works in every selector. The fields of an unnamed one keep their names.
  const ownId = parent === undefined ? name.replace(/^[_\d]+/, '') : name;
  const id = isNested ? `${parent.id}_${name}` : ownId;
  const uniquePrefix = `${isNested ? (parent.unique_block_prefix as string) : ''}_${blockName}`;
  const format = options.label_format ?? (parent?.label_format as string | null | undefined) ?? null;
  const formatted = format?.replaceAll('%name%', () => name).replaceAll('%id%', () => id);
  Object.assign(view.vars, {
    id,
    name,
    full_name: isNested ? `${parent.full_name}[${name}]` : name,
    disabled: form.isDisabled,
    label: options.label ?? formatted ?? humanize(name),
    label_format: format,
    label_html: options.label_html,
    label_translation_parameters: {
      ...(parent?.label_translation_parameters as object),
      ...options.label_translation_parameters,
    },
    translation_domain: options.translation_domain ?? parent?.translation_domain ?? null,
    attr: options.attr,
    attr_translation_parameters: {
      ...(parent?.attr_translation_parameters as object),
      ...options.attr_translation_parameters,
    },
    row_attr: options.row_attr,
    multipart: false,
    unique_block_prefix: uniquePrefix,
    block_prefixes: [
      ...form.config.type.blockPrefixes,
      ...(options.block_prefix ? [options.block_prefix] : []),
      uniquePrefix,
    ],
  });
}
