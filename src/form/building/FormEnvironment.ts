import { isPlainObject } from '../../support/index.ts';
import { Translator } from '../../translation/index.ts';
import { Validator } from '../../validator/index.ts';
import type { CsrfTokenManager } from '../csrf/CsrfTokenManager.ts';
import type { Form } from '../Form.ts';
import type { FormFactoryOptions, Provided } from '../FormFactory.ts';
import type { DataClass } from '../FormOptions.ts';
import { FormType } from '../types/FormType.ts';
import { ConstraintGuesser } from '../validation/ConstraintGuesser.ts';
import { FormBuilder } from './FormBuilder.ts';
import { type Blueprint, FormConfig } from './FormConfig.ts';
import { guessField } from './guessField.ts';
import type { TypeGuesserInterface } from './TypeGuesserInterface.ts';
import { TypeRegistry } from './TypeRegistry.ts';

async function all<T>(provided: Provided<T> = []): Promise<readonly T[]> {
  return 'length' in provided ? provided : Promise.all(provided.keys.map((key) => provided.get(key)));
}

function classOf(data: unknown): DataClass | undefined {
  const isInstance = typeof data === 'object' && data !== null && !isPlainObject(data) && !(Symbol.iterator in data);
  return isInstance ? (data.constructor as DataClass) : undefined;
}

/** The services that all the forms of a factory use. */
export class FormEnvironment {
  readonly translator: Translator;
  readonly validator: Validator;
  readonly csrf: CsrfTokenManager | undefined;
  private loaded: { types: TypeRegistry; guessers: readonly TypeGuesserInterface[] } | undefined;

  constructor(private readonly options: FormFactoryOptions) {
    this.translator = options.translator ?? new Translator();
    this.validator = options.validator ?? new Validator({ translator: this.translator });
    this.csrf = options.csrf;
  }

  async registry(): Promise<TypeRegistry> {
    if (this.loaded === undefined) {
      const { types, extensions, guessers, defaults } = this.options;
      const loaded = {
        types: new TypeRegistry([...(await all(types)), new FormType(defaults)], await all(extensions)),
        guessers: [...(await all(guessers)), new ConstraintGuesser(this.validator)],
      };
      this.loaded ??= loaded;
    }
    return this.loaded.types;
  }

  /** Lets the types of a field build it. */
  async configure(blueprint: Blueprint, parent: Form | null): Promise<FormConfig> {
    const registry = this.loaded?.types ?? (await this.registry());
    const { name } = blueprint;
    const owner = parent?.holder;
    const ownerClass = owner && (classOf(owner.state.model) ?? owner.config.dataClass);
    const field = guessField(blueprint, ownerClass, this.loaded!.guessers);
    const type = registry.resolve(field.type);
    const title =
      parent === null
        ? `The form ${field.type.name}`
        : `The field "${parent.path && `${parent.path}.`}${name}" (${field.type.name}) of ${parent.root.config.type.name}`;
    const options = type.resolver.resolve(field.options, title) as FormConfig['options'];
    const config = new FormConfig(name, type, options, title, this, parent?.config.shared ?? new Map());
    config.limits = field.limits;
    config.dataClass = classOf(options.data) ?? options.data_class ?? undefined;
    const builder = new FormBuilder(config);
    for (const step of type.steps) {
      await step.buildForm(builder, options);
    }
    blueprint.edits.forEach((edit) => edit(config));
    return config;
  }
}
