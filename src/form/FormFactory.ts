import type { MaybePromise } from '../support/index.ts';
import type { Translator } from '../translation/index.ts';
import type { Validator } from '../validator/index.ts';
import type { AbstractType, TypeClass } from './building/AbstractType.ts';
import type { AbstractTypeExtension } from './building/AbstractTypeExtension.ts';
import { describeTypes, type TypeDescription } from './building/describeTypes.ts';
import type { GivenOptions } from './building/FormBuilder.ts';
import { FormDraft } from './building/FormDraft.ts';
import { FormEnvironment } from './building/FormEnvironment.ts';
import type { TypeGuesserInterface } from './building/TypeGuesserInterface.ts';
import type { CsrfTokenManager } from './csrf/CsrfTokenManager.ts';
import type { Form } from './Form.ts';
import { FormType } from './types/FormType.ts';

/** Objects, or a service locator that gives them when the first form is made. */
export type Provided<T> = readonly T[] | { readonly keys: readonly string[]; get(key: string): MaybePromise<T> };

export interface FormFactoryOptions {
  /** Types whose constructors take arguments. Any other is instantiated when it is first used. */
  readonly types?: Provided<AbstractType>;
  readonly extensions?: Provided<AbstractTypeExtension>;
  readonly guessers?: Provided<TypeGuesserInterface>;
  /** It also gives the locale of numbers and dates. */
  readonly translator?: Translator;
  readonly validator?: Validator;
  /** With one, forms are protected against CSRF. */
  readonly csrf?: CsrfTokenManager;
  /** Defaults for the options of every form and field. A type can still set its own. */
  readonly defaults?: GivenOptions;
}

/** Makes forms. */
export class FormFactory {
  /** @internal */
  readonly environment: FormEnvironment;

  constructor(options: FormFactoryOptions = {}) {
    this.environment = new FormEnvironment(options);
  }

  /** A form that is named after its type: the fields of `PostType` are sent as `post[title]`. */
  create<T, Own>(
    type: TypeClass<T, Own>,
    data?: NoInfer<T> | null,
    options?: GivenOptions<NoInfer<Own>>,
  ): Promise<Form<T>> {
    return this.createNamed(undefined, type, data, options);
  }

  /** With an empty name, the fields are sent as `title`. */
  createNamed<T, Own>(
    name: string | undefined,
    type: TypeClass<T, Own>,
    data?: NoInfer<T> | null,
    options?: GivenOptions<NoInfer<Own>>,
  ): Promise<Form<T>> {
    return new FormDraft<T>(this.environment, name, type, data, options).getForm();
  }

  /** A form with no type of its own: add fields, then call `getForm()`. */
  createBuilder<T = Record<string, unknown>>(data?: T | null, options?: GivenOptions): FormDraft<T> {
    return this.createNamedBuilder('form', data, options);
  }

  createNamedBuilder<T = Record<string, unknown>>(name: string, data?: T | null, options?: GivenOptions): FormDraft<T> {
    return new FormDraft<T>(this.environment, name, FormType, data, options);
  }

  /** @internal The built-in types and those that it was given, with their options. */
  async describeTypes(): Promise<TypeDescription[]> {
    return describeTypes(await this.environment.registry());
  }
}
