import { didYouMean } from '../../support/index.ts';
import type { DataMapperInterface } from '../data/DataMapperInterface.ts';
import type { DataTransformerInterface } from '../data/DataTransformerInterface.ts';
import { FormError } from '../FormError.ts';
import { type FormEventName, FormEvents, type FormListener, type FormSubscriberInterface } from '../FormEvents.ts';
import type { BaseOptions, FormOptions } from '../FormOptions.ts';
import type { TypeClass } from './AbstractType.ts';
import { blueprintOf, type Edit, type FormConfig } from './FormConfig.ts';

export type GivenOptions<Own = object> = Partial<FormOptions & Own>;

/** A field with no type may get options of the type that is guessed. */
type GuessedOptions = GivenOptions & Readonly<Record<string, unknown>>;
type PropertyName<T> = unknown extends T ? string : Extract<keyof NonNullable<T>, string>;
/** Options with which a field needs no property of its name. */
type Detached = { mapped: false } | { property_path: string } | { inherit_data: true } | { getter: unknown };

const SUBSCRIBER_METHODS = {
  preSetData: FormEvents.PRE_SET_DATA,
  postSetData: FormEvents.POST_SET_DATA,
  preSubmit: FormEvents.PRE_SUBMIT,
  submit: FormEvents.SUBMIT,
  postSubmit: FormEvents.POST_SUBMIT,
} as const;

/** Describes a form or a field. Its changes come after those of the field's type. */
export class FieldBuilder<T = unknown> {
  /** @internal */
  constructor(private readonly apply: (edit: Edit) => void) {}

  /** Adds a field, or replaces the one of that name. With no type, it is guessed from mapping and constraints. */
  add(name: string, type: TypeClass<never>, options?: Partial<BaseOptions>): this;
  add<Own>(name: string, type: TypeClass<unknown, Own> | null, options: GivenOptions<NoInfer<Own>> & Detached): this;
  add(name: PropertyName<T>, type?: null, options?: GuessedOptions): this;
  add<Own>(name: PropertyName<T>, type: TypeClass<unknown, Own>, options?: GivenOptions<NoInfer<Own>>): this;
  add(name: string, type?: TypeClass | null, options?: object): this {
    return this.edit((config) => {
      if (!config.options.compound) {
        const advice = 'Give it the option "compound: true", or a parent type that has fields.';
        throw new FormError('invalid_option', `${config.title} cannot hold the field "${name}". ${advice}`);
      }
      config.children.set(name, blueprintOf(name, type, options));
    });
  }

  remove(name: string): this {
    return this.edit((config) => config.children.delete(name));
  }

  /** The builder of a field that has been added. */
  get(name: string): FieldBuilder {
    return new FieldBuilder((edit) =>
      this.apply(({ children, title }) => {
        const child = children.get(name);
        if (child === undefined) {
          throw new FormError('unknown_field', `${title} has no field "${name}".${didYouMean(name, children.keys())}`);
        }
        child.edits.push(edit);
      }),
    );
  }

  /** Converts between your data and what the field's type works with. The last one added is nearest to your data. */
  addModelTransformer<From, To>(transformer: DataTransformerInterface<From, To>): this {
    return this.edit((config) => config.modelTransformers.unshift(transformer));
  }

  /** Converts between what the type works with and the widget. The last one added is nearest to the widget. */
  addViewTransformer<From, To>(transformer: DataTransformerInterface<From, To>): this {
    return this.edit((config) => config.viewTransformers.push(transformer));
  }

  /** A listener with a higher priority runs earlier. */
  addEventListener(
    event: 'pre_set_data' | 'post_set_data' | 'post_submit',
    listener: FormListener<T | null>,
    priority?: number,
  ): this;
  addEventListener<Data = unknown>(event: FormEventName, listener: FormListener<Data>, priority?: number): this;
  addEventListener(event: FormEventName, listener: FormListener<never>, priority = 0): this {
    return this.edit(({ listeners }) => {
      const all = [...(listeners.get(event) ?? []), { listener: listener as FormListener, priority }];
      listeners.set(
        event,
        all.sort((first, second) => second.priority - first.priority),
      );
    });
  }

  addEventSubscriber(subscriber: FormSubscriberInterface): this {
    for (const [method, event] of Object.entries(SUBSCRIBER_METHODS)) {
      const listener = subscriber[method as keyof FormSubscriberInterface];
      if (listener !== undefined) {
        this.addEventListener(event, listener.bind(subscriber));
      }
    }
    return this;
  }

  /** Takes over how the data is spread over the fields and put together again. */
  setDataMapper<Data>(mapper: DataMapperInterface<Data>): this {
    return this.edit((config) => (config.mapper = mapper));
  }

  setAction(action: string): this {
    return this.edit((config) => (config.options.action = action));
  }

  setMethod(method: string): this {
    return this.edit((config) => (config.options.method = method.toUpperCase()));
  }

  private edit(edit: Edit): this {
    this.apply(edit);
    return this;
  }
}

/** What a type's `buildForm` gets. */
export class FormBuilder<T = unknown> extends FieldBuilder<T> {
  /** @internal */
  constructor(
    /** @internal */
    readonly config: FormConfig,
  ) {
    super((edit) => edit(config));
  }

  get name(): string {
    return this.config.name;
  }

  /** The locale in which the form is built. */
  get locale(): string {
    return this.config.environment.translator.locale;
  }

  has(name: string): boolean {
    return this.config.children.has(name);
  }
}
