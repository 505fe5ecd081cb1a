import type { Violation } from '../../validator/index.ts';
import { isList, isObject, isTable } from '../data/values.ts';
import type { Form } from '../Form.ts';
import { findField } from './findField.ts';
import { type Steps, stepsOf } from './groups.ts';

const MAX_NAMES_SHOWN = 10;

function isSound(form: Form | null): boolean {
  return form === null || (form.isSynchronized && isSound(form.parent));
}

/** Every field that took input, each with its steps. Those of the clicked button win over all. */
async function collect(
  form: Form,
  inherited: Steps,
  clicked: Steps | undefined,
  found: Map<Form, Steps>,
): Promise<void> {
  if (form.isSubmitted && form.isSynchronized && !form.isDisabled && form.config.kind !== 'button') {
    const steps = clicked ?? (await stepsOf(form)) ?? inherited;
    found.set(form, steps);
    for (const child of form) {
      await collect(child, steps, clicked, found);
    }
  }
}

async function violationsOf(form: Form, groups: readonly string[]): Promise<Violation[]> {
  const { data, options, parent } = form;
  const { validator } = form.config.environment;
  const isEdited = options.compound && form.holder === form && form.config.viewTransformers.length === 0;
  const hasClass = isEdited && isObject(data) && !isTable(data) && !isList(data);
  const hasConstraints = !Array.isArray(options.constraints) || options.constraints.length > 0;
  const object = isObject(parent?.data) ? parent.data : undefined;
  return [
    ...(hasClass ? await validator.validate(data, { groups }) : []),
    ...(hasConstraints ? await validator.validate(data, { constraints: options.constraints, groups, object }) : []),
  ];
}

function refuseExtraFields(form: Form): void {
  const names = Object.keys(form.extraData);
  if (names.length > 0 && !form.options.allow_extra_fields) {
    const shown = names.slice(0, MAX_NAMES_SHOWN).join(', ') + (names.length > MAX_NAMES_SHOWN ? ', …' : '');
    form.addError(form.options.extra_fields_message, { '{{ extra_fields }}': shown });
  }
}

function wholePartOf(data: unknown): bigint | undefined {
  if (typeof data === 'number') {
    return Number.isFinite(data) ? BigInt(Math.trunc(data)) : undefined;
  }
  const digits = typeof data === 'string' || typeof data === 'bigint' ? /^-?\d+/.exec(String(data))?.[0] : undefined;
  return digits === undefined ? undefined : BigInt(digits);
}

/** Turns what would be an error of the database into a message on the field. */
function checkLimits(form: Form, isValidated: boolean): void {
  const { data, config } = form;
  const { notNull = false, maxLength = Infinity, range } = config.limits ?? {};
  const whole = range && wholePartOf(data);
  if (isValidated && notNull && data === null && form.options.required && form.parent!.data !== null) {
    form.addError('Fill in this field.');
  } else if (typeof data === 'string' && data.length > maxLength && Array.from(data).length > maxLength) {
    form.addError('Use no more than {{ limit }} characters.', { '{{ limit }}': maxLength });
  } else if (whole !== undefined && whole > range![1]) {
    form.addError('This number is too large.');
  } else if (whole !== undefined && whole < range![0]) {
    form.addError('This must be at least {{ limit }}.', { '{{ limit }}': String(range![0]) });
  }
}

/** Checks a submitted form against its own constraints and those of its objects, and puts each violation on its field. */
export async function validateForm(root: Form): Promise<void> {
  const forms = new Map<Form, Steps>();
  await collect(root, [['Default']], await stepsOf(root.clickedButton), forms);
  forms.keys().forEach(refuseExtraFields);

  // An embedded object is checked by its own form, and perhaps by a Valid constraint above it.
  const reported = new Map<Form, Set<string>>();
  const open = new Map(forms);
  for (let step = 0; open.size > 0; step++) {
    const failed = new Set<Steps>();
    for (const [form, steps] of open) {
      for (const violation of step < steps.length ? await violationsOf(form, steps[step]!) : []) {
        const field = await findField(form, form.data, violation.path.map(String));
        const messages = reported.get(field) ?? new Set();
        failed.add(steps);
        // A field that could not be read has its message, and the value that was checked is its old one.
        if (isSound(field) && !messages.has(violation.message)) {
          reported.set(field, messages.add(violation.message));
          field.report({ message: violation.message, origin: field, cause: violation });
        }
      }
    }
    open.forEach((steps, form) => (failed.has(steps) || step + 1 >= steps.length) && open.delete(form));
  }

  for (const [form, steps] of forms) {
    if (form.isValid && !reported.has(form)) {
      checkLimits(form, steps.length > 0);
    }
  }
}
