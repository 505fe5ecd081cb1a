import { takeToken } from '../csrf/protection.ts';
import type { Form } from '../Form.ts';
import { FormError } from '../FormError.ts';
import { validateForm } from '../validation/validateForm.ts';
import { settle } from './fill.ts';
import { submit } from './submit.ts';

async function prepare(form: Form): Promise<void> {
  await settle(form);
  await form.root.state.changes.remember(form.state.model);
  for (const child of form) {
    await prepare(child);
  }
}

/** Submits and validates a whole form. Unless that ends well, its objects are put back as they were. */
export async function submitRoot(form: Form, input: unknown, clearMissing: boolean): Promise<void> {
  if (form.parent !== null) {
    throw new FormError(
      'invalid_data',
      `${form.config.title} cannot be submitted alone. Submit the whole form, with "clearMissing" false.`,
    );
  }
  form.assertOpen('be submitted');
  let isValid = false;
  try {
    await prepare(form);
    await submit(form, await takeToken(form, input), clearMissing);
    await validateForm(form);
    isValid = form.isValid;
  } finally {
    form.state.isComplete = true;
    if (!isValid) {
      form.state.changes.undo();
    }
  }
}
