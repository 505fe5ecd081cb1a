import type { MaybePromise } from '../support/index.ts';
import type { Form } from './Form.ts';

/** The moments at which a listener can change a form or its data. */
export const FormEvents = {
  /** The data is about to be set, and can be replaced. */
  PRE_SET_DATA: 'pre_set_data',
  POST_SET_DATA: 'post_set_data',
  /** The input as it was sent, which can be replaced. */
  PRE_SUBMIT: 'pre_submit',
  /** The fields have been read. The normalised data can be replaced. */
  SUBMIT: 'submit',
  /** The form has its new data, which is not validated yet. */
  POST_SUBMIT: 'post_submit',
} as const;

export type FormEventName = (typeof FormEvents)[keyof typeof FormEvents];

export interface FormEvent<Data = unknown> {
  readonly form: Form;
  data: Data;
}

export type FormListener<Data = unknown> = (event: FormEvent<Data>) => MaybePromise<unknown>;

/** Several listeners in one object, each a method that is named after its event. */
export interface FormSubscriberInterface {
  preSetData?: FormListener;
  postSetData?: FormListener;
  preSubmit?: FormListener;
  submit?: FormListener;
  postSubmit?: FormListener;
}
