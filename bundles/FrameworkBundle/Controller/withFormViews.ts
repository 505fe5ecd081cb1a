import type { Form } from 'partita/form';
import type { MaybePromise } from 'partita/support';

type Context = Readonly<Record<string, unknown>>;

/** The form component puts this on its forms, so that they are recognised without loading it. */
const FORM = Symbol.for('partita.form');

function isForm(value: unknown): value is Form {
  return typeof value === 'object' && value !== null && FORM in value;
}

/** 422 when a template is given a form that was submitted and is invalid. */
export function statusOfForms(context: Context): number | undefined {
  return Object.values(context).some((value) => isForm(value) && value.isSubmitted && !value.isValid) ? 422 : undefined;
}

async function replaceForms(context: Context): Promise<Context> {
  const entries = Object.entries(context);
  for (const entry of entries) {
    entry[1] = isForm(entry[1]) ? await entry[1].createView() : entry[1];
  }
  return Object.fromEntries(entries);
}

/** A template's variables, with each form turned into its view. */
export function withFormViews(context: Context): MaybePromise<Context> {
  return Object.values(context).some(isForm) ? replaceForms(context) : context;
}
