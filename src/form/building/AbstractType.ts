import type { MaybePromise } from '../../support/index.ts';
import type { Form } from '../Form.ts';
import type { Options } from '../FormOptions.ts';
import type { FormView } from '../FormView.ts';
import type { FormBuilder } from './FormBuilder.ts';
import type { OptionsResolver } from './OptionsResolver.ts';

/** A form type, as it is named in code. */
export type TypeClass<T = unknown, Own = unknown> = new (...services: never[]) => {
  readonly typings?: { data: T; options: Own };
};

/** The steps of making a form, which types and their extensions take part in. Those of the parent type come first. */
export abstract class TypeSteps<T = unknown, Own = object> {
  /** Declares options and their defaults. It is called once. */
  configureOptions(_resolver: OptionsResolver<Own>): void {}

  /** Adds fields, transformers and listeners. */
  buildForm(_builder: FormBuilder<T>, _options: Options<Own>): MaybePromise<void> {}

  /** Sets variables for the theme, before the children have views. */
  buildView(_view: FormView, _form: Form<T>, _options: Options<Own>): MaybePromise<void> {}

  /** The same, once the children have them. */
  finishView(_view: FormView, _form: Form<T>, _options: Options<Own>): MaybePromise<void> {}
}

/** A kind of form or field, with data of type `T` and further options `Own`. One instance serves all requests. */
export abstract class AbstractType<T = unknown, Own = object> extends TypeSteps<T, Own> {
  /** Never set: it carries the type parameters. */
  declare readonly typings?: { data: T; options: Own };

  /** The type whose options, behaviour and theme blocks it takes over. By default `FormType`. */
  readonly parent?: TypeClass | null;

  /** The start of its theme blocks' names, and the name of its forms. By default `blog_post` for `BlogPostType`. */
  readonly blockPrefix?: string;
}
