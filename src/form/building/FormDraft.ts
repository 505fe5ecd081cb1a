import { channel } from 'node:diagnostics_channel';
import { Form } from '../Form.ts';
import { fill } from '../lifecycle/fill.ts';
import type { TypeClass } from './AbstractType.ts';
import { FieldBuilder } from './FormBuilder.ts';
import { blueprintOf, type Edit } from './FormConfig.ts';
import type { FormEnvironment } from './FormEnvironment.ts';

const created = channel('partita.form');

/** The builder of a whole form. */
export class FormDraft<T = unknown> extends FieldBuilder<T> {
  private readonly edits: Edit[];

  /** @internal */
  constructor(
    private readonly environment: FormEnvironment,
    private readonly name: string | undefined,
    private readonly type: TypeClass,
    private readonly data: unknown,
    private readonly options: { data?: unknown } = {},
  ) {
    const edits: Edit[] = [];
    super((edit) => edits.push(edit));
    this.edits = edits;
  }

  async getForm(): Promise<Form<T>> {
    const { environment, type, edits } = this;
    const name = this.name ?? (await environment.registry()).resolve(type).blockPrefixes.at(-1)!;
    const blueprint = blueprintOf(name || 'form', type, { ...this.options, data: this.data ?? this.options.data });
    const form = new Form<T>(await environment.configure({ ...blueprint, name, edits }, null), null);
    await form.createChildren();
    await fill(form, form.options.data);
    created.publish(form);
    return form;
  }
}
