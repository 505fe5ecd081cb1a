import type { Request } from '../http-foundation/index.ts';
import { didYouMean } from '../support/index.ts';
import type { TranslationParameters } from '../translation/index.ts';
import type { TypeClass } from './building/AbstractType.ts';
import { type Blueprint, blueprintOf, type FormConfig } from './building/FormConfig.ts';
import type { GivenOptions } from './building/FormBuilder.ts';
import { FormError } from './FormError.ts';
import type { Options, Text } from './FormOptions.ts';
import type { FormView } from './FormView.ts';
import { createView } from './lifecycle/createView.ts';
import { fill } from './lifecycle/fill.ts';
import { FormState } from './lifecycle/FormState.ts';
import { handleRequest } from './lifecycle/handleRequest.ts';
import { submitRoot } from './lifecycle/submitRoot.ts';

/** Something that the visitor has to correct. */
export interface FieldError {
  /** Translated. */
  readonly message: string;
  /** The field that it arose on, which is not always the one that shows it. */
  readonly origin: Form;
  /** The violation or the `TransformationFailedError`, if there is one. */
  readonly cause?: unknown;
}

const FORM = Symbol.for('partita.form');

type FieldData<T, Name> = Name extends keyof T ? T[Name] : unknown;

/** A form, or one of its fields or buttons. It belongs to one request. */
export class Form<T = unknown> implements Iterable<Form> {
  /** @internal */
  readonly state: FormState = new FormState();

  /** @internal */
  constructor(
    /** @internal */
    readonly config: FormConfig,
    readonly parent: Form | null,
  ) {}

  get name(): string {
    return this.config.name;
  }

  get options(): Options<Record<string, unknown>> {
    return this.config.options;
  }

  get root(): Form {
    return this.parent?.root ?? this;
  }

  /** The names from the root down, such as `address.city`. The root's is empty. */
  get path(): string {
    return this.parent === null ? '' : this.parent.parent === null ? this.name : `${this.parent.path}.${this.name}`;
  }

  /** The data as the application holds it. */
  get data(): T {
    return this.holder.state.model as T;
  }

  /** The data as the widget shows it. */
  get viewData(): unknown {
    return this.holder.state.view;
  }

  /** What was sent for fields that it does not have. */
  get extraData(): Readonly<Record<string, unknown>> {
    return this.state.extra;
  }

  get isSubmitted(): boolean {
    if (this.state.isStarting) {
      throw new FormError('not_awaited', 'The form has not read the request yet. Put "await" before handleRequest().');
    }
    return this.state.isSubmitted;
  }

  /** Whether it was submitted, and neither it nor a field in it has an error. */
  get isValid(): boolean {
    return this.isSubmitted && !hasErrors(this);
  }

  /** False when the input could not be turned into data. */
  get isSynchronized(): boolean {
    return this.state.failure === undefined;
  }

  get isRequired(): boolean {
    return this.options.required && (this.parent?.isRequired ?? true);
  }

  get isDisabled(): boolean {
    return this.options.disabled || (this.parent?.isDisabled ?? false);
  }

  get isEmpty(): boolean {
    const { kind } = this.config;
    const { model } = this.state;
    if (kind === 'button' || kind === 'checkbox') {
      return kind === 'button' || model === false;
    }
    const isBlank = model === null || model === '' || (Array.isArray(model) && model.length === 0);
    return this.state.children.size > 0 ? [...this].every((child) => child.isEmpty) : isBlank;
  }

  /** Whether this is the button that sent the form. */
  get isClicked(): boolean {
    return this.state.isClicked;
  }

  /** The button that sent the form, wherever in the form it is. */
  get clickedButton(): Form | null {
    return this.root.state.clickedButton;
  }

  /** Its own errors. */
  get errors(): readonly FieldError[] {
    return this.state.errors;
  }

  /** Its errors and those of every field in it. */
  get allErrors(): FieldError[] {
    return [...this.errors, ...[...this].flatMap((child) => child.allErrors)];
  }

  /** @internal The form whose data it works on. */
  get holder(): Form {
    return this.options.inherit_data && this.parent !== null ? this.parent.holder : this;
  }

  has(name: string): boolean {
    return this.state.children.has(name) || this.state.pending.has(name);
  }

  get<Name extends (keyof T & string) | (string & {})>(name: Name): Form<FieldData<T, Name>> {
    const { children, pending } = this.state;
    if (pending.has(name) || !children.has(name)) {
      const advice = pending.has(name)
        ? ' It is built when the listener returns, or when the form is next submitted or rendered.'
        : didYouMean(name, children.keys());
      throw new FormError('unknown_field', `${this.config.title} has no field "${name}".${advice}`);
    }
    return children.get(name) as Form<FieldData<T, Name>>;
  }

  /** Adds or replaces a field, as a listener does. */
  add<Own = object>(name: string, type?: TypeClass<unknown, Own> | null, options?: GivenOptions<NoInfer<Own>>): this {
    this.assertOpen('get a field');
    this.state.pending.set(name, blueprintOf(name, type, options));
    return this;
  }

  remove(name: string): this {
    this.assertOpen('lose a field');
    this.state.pending.delete(name);
    this.state.children.delete(name);
    return this;
  }

  async setData(data: T): Promise<void> {
    this.assertOpen('get other data');
    await fill(this, data);
  }

  /** Submits it if the request has its method and its fields. A PATCH leaves out fields that are not sent. */
  async handleRequest(request: Request): Promise<this> {
    this.state.isStarting = true;
    await Promise.resolve();
    this.state.isStarting = false;
    await handleRequest(this, request);
    return this;
  }

  /** Submits and validates values. With `clearMissing` false, a field that is not among them keeps its data. */
  async submit(values: unknown, clearMissing = true): Promise<this> {
    await submitRoot(this, values, clearMissing);
    return this;
  }

  /** Makes the form invalid, which also undoes its changes. Text is translated in the domain `validators`. */
  addError(message: Text, parameters: TranslationParameters = {}): this {
    const text = this.config.environment.translator.trans(message, parameters, 'validators');
    this.report({ message: text, origin: this });
    return this;
  }

  createView(): Promise<FormView> {
    return createView(this);
  }

  [Symbol.iterator](): Iterator<Form> {
    return this.state.children.values();
  }

  /** @internal Lets controllers recognise a form without loading this component. */
  get [FORM](): true {
    return true;
  }

  /** @internal */
  report(error: FieldError): void {
    if (this.parent !== null && (this.options.error_bubbling || this.config.kind === 'button')) {
      this.parent.report(error);
      return;
    }
    this.state.errors.push(error);
    if (this.root.state.isComplete) {
      this.root.state.changes.undo();
    }
  }

  /** @internal */
  async createChild(blueprint: Blueprint): Promise<Form> {
    const child = new Form(await this.config.environment.configure(blueprint, this), this);
    await child.createChildren();
    return child;
  }

  /** @internal */
  async createChildren(): Promise<void> {
    for (const blueprint of this.config.children.values()) {
      this.state.children.set(blueprint.name, await this.createChild(blueprint));
    }
  }

  /** @internal */
  assertOpen(action: string): void {
    if (this.isSubmitted) {
      throw new FormError(
        'already_submitted',
        `${this.config.title} has been submitted, and cannot ${action} any more.`,
      );
    }
  }
}

function hasErrors(form: Form): boolean {
  return form.errors.length > 0 || form.state.children.values().some(hasErrors);
}
