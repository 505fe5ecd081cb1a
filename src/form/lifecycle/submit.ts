import { UploadedFile } from '../../http-foundation/index.ts';
import type { DataTransformerInterface } from '../data/DataTransformerInterface.ts';
import { propertyMapper } from '../data/propertyMapper.ts';
import { refuse, TransformationFailedError } from '../data/TransformationFailedError.ts';
import { isObject, isScalar, isTable } from '../data/values.ts';
import type { Form } from '../Form.ts';
import { FormEvents } from '../FormEvents.ts';
import { dataFields, dispatch, settle, toView } from './fill.ts';

async function reverse(transformers: readonly DataTransformerInterface[], initial: unknown): Promise<unknown> {
  let value = initial;
  for (const transformer of transformers.toReversed()) {
    value = (await transformer.reverseTransform(value)) ?? null;
  }
  return value;
}

/** Input is text, null, a file, or a table of those. JSON's other values become text. */
function normalize(input: unknown): unknown {
  return input === undefined || input === false ? null : input === true ? '1' : isScalar(input) ? String(input) : input;
}

function accept({ options, config }: Form, input: unknown): unknown {
  if (input instanceof UploadedFile && config.kind !== 'file') {
    refuse('A file was sent for a field that takes none.');
  }
  if (isObject(input) && !(input instanceof UploadedFile) && !options.compound && !options.multiple) {
    refuse('Several values were sent for a field that takes one.');
  }
  if (typeof input !== 'string') {
    return input;
  }
  return options.trim ? trim(input) : input;
}

/** Takes off spaces, controls and invisible characters. It looks at single characters, so that long input stays cheap. */
function trim(text: string): string {
  const blank = /[\p{Z}\p{Cc}\p{Cf}]/u;
  let [start, end] = [0, text.length];
  while (start < end && blank.test(text[start]!)) {
    start++;
  }
  while (end > start && blank.test(text[end - 1]!)) {
    end--;
  }
  return text.slice(start, end);
}

async function submitChildren(form: Form, input: unknown, clearMissing: boolean): Promise<void> {
  const values = input ?? {};
  const rest = new Map(Object.entries(isTable(values) ? values : refuse('One value was sent for a group of fields.')));
  for (const [name, child] of form.state.children) {
    if (rest.has(name) || clearMissing) {
      await submit(child, rest.get(name), clearMissing);
      rest.delete(name);
      await settle(form);
    }
  }
  form.state.extra = Object.fromEntries(rest);
}

async function emptyDataOf(form: Form): Promise<unknown> {
  const { empty_data: given } = form.options;
  const data: unknown = typeof given === 'function' ? await given(form) : given;
  await form.root.state.changes.remember(data);
  return typeof data === 'number' ? String(data) : (data ?? null);
}

/** The object to change. With `by_reference: false` that is a copy. */
function workingData({ state: { view }, options, parent }: Form): unknown {
  const isCopied =
    !options.by_reference && parent !== null && isObject(view) && !isTable(view) && !(Symbol.iterator in view);
  return isCopied ? Object.create(Object.getPrototypeOf(view), Object.getOwnPropertyDescriptors(view)) : view;
}

async function convert(form: Form, sent: unknown, clearMissing: boolean): Promise<void> {
  const { config, options, state } = form;
  let shown: unknown = null;
  try {
    shown = accept(form, sent);
    shown = await dispatch(form, FormEvents.PRE_SUBMIT, shown);
    await settle(form);
    if (options.compound) {
      await submitChildren(form, shown, clearMissing);
      if (form.holder !== form) {
        return;
      }
      shown = workingData(form);
    }
    if (shown === null || (shown === '' && config.kind !== 'checkbox')) {
      shown = await emptyDataOf(form);
    }
    if (options.compound) {
      shown = await (config.mapper ?? propertyMapper).mapFormsToData(dataFields(form), shown);
    }
    const read =
      config.viewTransformers.length === 0 && shown === '' ? null : await reverse(config.viewTransformers, shown);
    const normal = await dispatch(form, FormEvents.SUBMIT, read);
    state.model = await reverse(config.modelTransformers, normal);
    state.view = await toView(form, normal);
  } catch (error) {
    if (!(error instanceof TransformationFailedError)) {
      throw error;
    }
    Object.assign(state, { failure: error, model: null, view: shown });
  }
}

function reportFailure(form: Form, failure: TransformationFailedError, sent: unknown): void {
  // A part that cannot be read has said so already.
  if ([...form].every((child) => child.isSynchronized)) {
    const { invalid_message: message, invalid_message_parameters: given } = form.options;
    const parameters = { '{{ value }}': isScalar(sent) ? String(sent) : '', ...given, ...failure.parameters };
    const text = form.config.environment.translator.trans(failure.invalidMessage ?? message, parameters, 'validators');
    form.report({ message: text, origin: form, cause: failure });
  }
}

/** Reads the input of a form and its fields into data. It does not validate. */
export async function submit(form: Form, input: unknown, clearMissing: boolean): Promise<void> {
  const { state, root } = form;
  const sent = normalize(input);
  if (form.isDisabled || form.config.kind === 'button') {
    state.isSubmitted = true;
    state.isClicked = !form.isDisabled && sent !== null && form.config.type.blockPrefixes.includes('submit');
    root.state.clickedButton ??= state.isClicked ? form : null;
    return;
  }
  await root.state.changes.remember(state.model);
  await convert(form, sent, clearMissing);
  await root.state.changes.remember(state.model);
  state.isSubmitted = true;
  if (state.failure !== undefined) {
    reportFailure(form, state.failure, sent);
  }
  await dispatch(form, FormEvents.POST_SUBMIT, form.data);
}
