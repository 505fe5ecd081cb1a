import { createTokenField } from '../csrf/protection.ts';
import type { Form } from '../Form.ts';
import { exposeChildren, FormView } from '../FormView.ts';
import { settle } from './fill.ts';

/** The view of a form, whose children are not properties yet. */
export async function buildView(form: Form, parent: FormView | null): Promise<FormView> {
  const { options, config } = form;
  const view = new FormView(parent);
  await settle(form);
  for (const step of config.type.steps) {
    await step.buildView(view, form, options);
  }
  const token = await createTokenField(form);
  const children = [...form].sort((first, second) => second.options.priority - first.options.priority);
  for (const child of token === undefined ? children : [...children, token]) {
    view.children.set(child.name, await buildView(child, view));
  }
  for (const step of config.type.steps) {
    await step.finishView(view, form, options);
  }
  return view;
}

export async function createView(form: Form): Promise<FormView> {
  const view = await buildView(form, null);
  exposeChildren(view);
  return view;
}
