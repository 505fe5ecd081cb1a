import type { Constraints, Groups } from '../../validator/index.ts';
import type { Form } from '../Form.ts';

export type FieldConstraints = Constraints;
export type ValidationGroups = Groups | false;

/** The groups to validate a form in: several steps for a sequence, and none for no validation. */
export type Steps = ReadonlyArray<readonly string[]>;

/** The steps that a form's own option asks for, if it has one. */
export async function stepsOf(form: Form | null): Promise<Steps | undefined> {
  const option = form?.options.validation_groups ?? undefined;
  const groups = typeof option === 'function' ? await option(form!) : option;
  if (groups === undefined || groups === false) {
    return groups === false ? [] : undefined;
  }
  const steps = typeof groups === 'object' && 'sequence' in groups ? groups.sequence : [groups];
  return steps.map((step) => [step].flat()).filter((step) => step.length > 0);
}
