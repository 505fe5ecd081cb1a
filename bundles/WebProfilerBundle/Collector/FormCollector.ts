import type { Form } from 'partita/form';
import {
  HIDDEN,
  html,
  type Html,
  type Recorder,
  type Recording,
  showValue,
  type Snapshot,
  type PanelSummary,
} from 'partita/profiler';
import { badge, code, empty, section, table } from '../Pages/widgets.ts';
import { Collector } from './Collector.ts';

interface Field {
  /** Empty for the form itself. */
  path: string;
  type: string;
  isRequired: boolean;
  errors: string[];
  /** Only fields without fields of their own have these. */
  input?: Snapshot;
  data?: Snapshot;
}

export type FormData = Array<{ name: string; isSubmitted: boolean; extra: Snapshot; fields: Field[] }>;

function fieldsOf(form: Form): Form[] {
  return [form, ...[...form.state.children.values()].flatMap(fieldsOf)];
}

function isPassword({ config }: Form): boolean {
  return config.type.blockPrefixes.includes('password');
}

const errorsIn = (fields: readonly Field[]): number => fields.reduce((total, { errors }) => total + errors.length, 0);

function describe(field: Form, recording: Recording): Field {
  const { state, config, path } = field;
  const isSecret = isPassword(field) || path.split('.').some((name) => recording.secrets.isSecret(name));
  const show = (value: unknown): Snapshot =>
    isSecret && value !== null && value !== '' ? HIDDEN : recording.snapshot(value, { depth: 2, values: 50 });
  return {
    path,
    type: config.type.name,
    isRequired: field.isRequired && config.kind !== 'button',
    errors: state.errors.map(({ message }) => message),
    ...(state.children.size === 0 && config.kind !== 'button' && { input: show(state.view), data: show(state.model) }),
  };
}

export class FormCollector extends Collector<FormData> {
  readonly name = 'forms';
  readonly label = 'Forms';
  readonly icon = 'M5 3h14v18H5zM9 8h6M9 12h6M9 16h3';
  override readonly collectsLate = false;

  constructor(recorder: Recorder) {
    super(recorder);
    this.hear<Form>('partita.form', (form, recording) => {
      recording.add(this.name, form);
      // A password goes by any name, and is masked under that name in the request's body too.
      for (const field of fieldsOf(form).filter(isPassword)) {
        recording.secrets.addName(field.name);
      }
    });
  }

  collect(recording: Recording): FormData {
    return recording.entries<Form>(this.name).map((form) => ({
      name: form.name,
      isSubmitted: form.state.isSubmitted,
      extra: Object.keys(form.state.extra).length === 0 ? null : recording.snapshot(form.state.extra),
      fields: fieldsOf(form).map((field) => describe(field, recording)),
    }));
  }

  summarize(forms: FormData): PanelSummary | undefined {
    const errors = errorsIn(forms.flatMap(({ fields }) => fields));
    const details = { Submitted: forms.filter(({ isSubmitted }) => isSubmitted).length, Errors: errors };
    return forms.length === 0 ? undefined : { value: forms.length, tone: errors > 0 ? 'error' : undefined, details };
  }

  render(forms: FormData): Html {
    const sections = forms.map(({ name, isSubmitted, extra, fields }) => {
      const rows = fields.map(({ path, type, isRequired, errors, input, data }) => [
        html`<span class="branch" style="--depth: ${path === '' ? 0 : path.split('.').length}"
          >${code(path.split('.').at(-1) || name)}</span
        >`,
        html`${type} ${isRequired && path !== '' && badge('required')}`,
        input !== undefined && showValue(input, 0),
        data !== undefined && showValue(data, 0),
        errors.map((message) => html`<div class="error">${message}</div>`),
      ]);
      const state = !isSubmitted
        ? badge('not submitted')
        : errorsIn(fields) > 0
          ? badge('invalid', 'error')
          : badge('valid', 'good');
      return section(
        html`${name || 'Unnamed form'} ${state}`,
        html`${table(['Field', 'Type', '*In the page', '*In the model', '*Errors'], rows)}
        ${extra !== null && html`<div class="card">Fields that the form does not have: ${showValue(extra)}</div>`}`,
      );
    });
    return forms.length === 0 ? empty('No form was made.') : html`${sections}`;
  }
}
