import { AbstractType } from '../building/AbstractType.ts';
import type { FormBuilder } from '../building/FormBuilder.ts';
import type { OptionsResolver } from '../building/OptionsResolver.ts';
import type { Form } from '../Form.ts';
import type { FormView } from '../FormView.ts';
import { buildBaseView, configureBaseOptions } from './baseType.ts';

/** A button that does nothing by itself. */
export class ButtonType extends AbstractType<never> {
  override readonly parent = null;

  override configureOptions(resolver: OptionsResolver): void {
    configureBaseOptions(resolver);
  }

  override buildForm(builder: FormBuilder<never>): void {
    builder.config.kind = 'button';
  }

  override buildView(view: FormView, form: Form<never>): void {
    buildBaseView(view, form);
  }
}

/** A button that sends the form, and then has `isClicked`. */
export class SubmitType extends AbstractType<never> {
  override readonly parent = ButtonType;

  override buildView(view: FormView, form: Form<never>): void {
    view.vars.clicked = form.isClicked;
    if (form.options.validation_groups === false) {
      view.vars.attr = { formnovalidate: true, ...view.vars.attr };
    }
  }
}

export class ResetType extends AbstractType<never> {
  override readonly parent = ButtonType;
}
