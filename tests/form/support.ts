import { FormFactory } from 'partita/form';
import { Translator } from 'partita/translation';

export function factoryFor(locale = 'en', options = {}) {
  return new FormFactory({ translator: new Translator({ defaultLocale: locale }), ...options });
}

export const factory = factoryFor();

/** A form's only field, before it is submitted. */
export async function field(type, options = {}, { data, locale = 'en' } = {}) {
  return (await factoryFor(locale).createBuilder({ value: data }).add('value', type, options).getForm()).get('value');
}

/** A form's only field, after `input` was sent for it. */
export async function submitted(type, options, input, context = {}) {
  const only = await field(type, options, context);
  await only.root.submit({ value: input });
  return only;
}

/** The messages of a form, by the path of the field that shows them. */
export function errorsOf(form) {
  const own = form.errors.length === 0 ? {} : { [form.path]: form.errors.map(({ message }) => message).join(' ') };
  return Object.assign(own, ...[...form].map(errorsOf));
}
