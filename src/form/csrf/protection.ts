import { blueprintOf } from '../building/FormConfig.ts';
import { isTable } from '../data/values.ts';
import type { Form } from '../Form.ts';
import { fill } from '../lifecycle/fill.ts';
import { HiddenType } from '../types/textTypes.ts';
import type { CsrfTokenManager } from './CsrfTokenManager.ts';

/** A GET form changes nothing, and its token would end up in the address bar. */
function managerOf({ parent, options, config }: Form): CsrfTokenManager | undefined {
  return parent === null && options.csrf_protection && options.method !== 'GET' ? config.environment.csrf : undefined;
}

function tokenIdOf({ options, name, config }: Form): string {
  return options.csrf_token_id ?? (name || config.type.blockPrefixes.at(-1)!);
}

/** The hidden field of a protected form. Only the view has it. */
export async function createTokenField(form: Form): Promise<Form | undefined> {
  const manager = managerOf(form);
  if (manager === undefined || !form.options.compound) {
    return undefined;
  }
  const field = await form.createChild(
    blueprintOf(form.options.csrf_field_name, HiddenType, { mapped: false, block_prefix: 'csrf_token' }),
  );
  await fill(field, await manager.getToken(tokenIdOf(form)));
  return field;
}

/** Checks the token of a protected form, and returns the input without it. */
export async function takeToken(form: Form, input: unknown): Promise<unknown> {
  const manager = managerOf(form);
  if (manager === undefined || !form.options.compound) {
    return input;
  }
  const { [form.options.csrf_field_name]: token, ...values } = isTable(input) ? input : {};
  if (!(await manager.isTokenValid(tokenIdOf(form), token))) {
    form.addError(form.options.csrf_message);
  }
  return isTable(input) ? values : input;
}
