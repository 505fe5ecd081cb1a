import { UploadedFile } from '../../http-foundation/index.ts';
import { AbstractType } from '../building/AbstractType.ts';
import type { FormBuilder } from '../building/FormBuilder.ts';
import type { OptionsResolver } from '../building/OptionsResolver.ts';
import { refuse } from '../data/TransformationFailedError.ts';
import { isTable } from '../data/values.ts';
import type { Form } from '../Form.ts';
import { FormEvents } from '../FormEvents.ts';
import type { Options } from '../FormOptions.ts';
import type { FormView } from '../FormView.ts';

interface FileOptions {
  multiple: boolean;
}

/** An upload. A browser cannot show the present file, so when none is chosen the data stays as it is. */
export class FileType extends AbstractType<UploadedFile | UploadedFile[], FileOptions> {
  override configureOptions(resolver: OptionsResolver<FileOptions>): void {
    resolver
      .setDefaults({ compound: false, multiple: false, invalid_message: 'Choose a file to upload.' })
      .setLazyDefault(
        'empty_data',
        ({ multiple }) =>
          (form: Form) =>
            form.viewData || (multiple ? [] : null),
      );
  }

  override buildForm(builder: FormBuilder<UploadedFile | UploadedFile[]>, { multiple }: Options<FileOptions>): void {
    builder.config.kind = 'file';
    builder.addEventListener(FormEvents.PRE_SUBMIT, (event) => {
      const sent = isTable(event.data) ? Object.values(event.data) : [event.data];
      const files = sent.filter((file) => file !== null && file !== '');
      if (!files.every((file) => file instanceof UploadedFile)) {
        refuse('Text was sent in place of a file. The form needs enctype="multipart/form-data".');
      }
      event.data = files.length === 0 ? null : multiple ? files : files[0];
    });
  }

  override buildView(view: FormView, _form: Form, { multiple }: Options<FileOptions>): void {
    Object.assign(view.vars, { value: '', multipart: true });
    if (multiple) {
      view.vars.full_name += '[]';
      view.vars.attr = { ...view.vars.attr, multiple: true };
    }
  }
}
