import { inspect } from 'node:util';
import type { DataTransformerInterface } from '../data/DataTransformerInterface.ts';
import { propertyMapper } from '../data/propertyMapper.ts';
import { TransformationFailedError } from '../data/TransformationFailedError.ts';
import { isList, isObject, isScalar, loaded } from '../data/values.ts';
import type { Form } from '../Form.ts';
import { FormError } from '../FormError.ts';
import { type FormEventName, FormEvents } from '../FormEvents.ts';

/** Runs the listeners of an event, and returns the data as they leave it. */
export async function dispatch(form: Form, name: FormEventName, data: unknown): Promise<unknown> {
  const event = { form, data };
  for (const { listener } of form.config.listeners.get(name) ?? []) {
    await listener(event);
  }
  return event.data ?? null;
}

export async function transform(transformers: readonly DataTransformerInterface[], initial: unknown): Promise<unknown> {
  let value = initial;
  for (const transformer of transformers) {
    value = (await transformer.transform(value)) ?? null;
  }
  return value;
}

export function toView({ config, options }: Form, value: unknown): unknown {
  if (config.viewTransformers.length > 0 || options.compound) {
    return transform(config.viewTransformers, value);
  }
  return value === null || value === false ? '' : value === true ? '1' : isScalar(value) ? String(value) : value;
}

/** The fields that stand for parts of a form's data: those of a group with `inherit_data` take its place. */
export function dataFields(forms: Iterable<Form>): Form[] {
  return [...forms].flatMap((form) =>
    form.config.kind === 'button' ? [] : form.options.inherit_data ? dataFields(form) : [form],
  );
}

async function spread(holder: Form, forms: Iterable<Form>): Promise<void> {
  await (holder.config.mapper ?? propertyMapper).mapDataToForms(holder.state.view, dataFields(forms));
}

/** Builds the fields that listeners have added, and gives them their data if the form has any yet. */
export async function settle(form: Form): Promise<void> {
  const { pending, children } = form.state;
  for (const [name, blueprint] of pending) {
    const child = await form.createChild(blueprint);
    pending.delete(name);
    children.set(name, child);
    if (form.holder.state.isFilled) {
      await spread(form.holder, [child]);
    }
  }
}

function describe(value: unknown): string {
  return isObject(value) ? `an instance of ${value.constructor?.name ?? 'Object'}` : inspect(value);
}

function assertFits({ options, config, state }: Form): void {
  const { view } = state;
  const wanted = options.data_class;
  if (view === null || view === '') {
    return;
  }
  if (wanted ? !(view instanceof wanted) : options.compound && config.mapper === undefined && !isObject(view)) {
    const problem = `works on ${wanted ? `an instance of ${wanted.name}` : 'an object'}, and was given ${describe(view)}`;
    throw new FormError('invalid_data', `${config.title} ${problem}.`);
  }
  if (!options.compound && config.viewTransformers.length === 0 && config.kind !== 'file' && isObject(view)) {
    if (view instanceof Date || isList(view) || view.toString === Object.prototype.toString) {
      throw new FormError(
        'invalid_data',
        `${config.title} shows text, and was given ${describe(view)}. Choose another type, or add a transformer.`,
      );
    }
  }
}

/** Gives a form and its fields their data. */
export async function fill(form: Form, given: unknown): Promise<void> {
  const { state, config, options } = form;
  const isFixed = form.parent !== null && options.data !== undefined;
  const data = (isFixed ? options.data : given) ?? (config.kind === 'checkbox' ? false : null);
  state.isFilled = false;
  state.model = await dispatch(form, FormEvents.PRE_SET_DATA, await loaded(data));
  await settle(form);
  try {
    state.view = await toView(form, await transform(config.modelTransformers, state.model));
  } catch (error) {
    throw error instanceof TransformationFailedError
      ? new FormError('invalid_data', `${config.title} cannot show ${describe(state.model)}. ${error.message}`, {
          cause: error,
        })
      : error;
  }
  assertFits(form);
  state.isFilled = true;
  if (state.children.size > 0) {
    await spread(form, form);
  }
  await dispatch(form, FormEvents.POST_SET_DATA, state.model);
  await settle(form);
}
