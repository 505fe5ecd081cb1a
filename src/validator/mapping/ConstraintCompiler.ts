import { entriesOf, locationOf } from '../../config/index.ts';
import { type ClassInfo, type ClassReference, importClass, type Reflector } from '../../reflection/index.ts';
import { didYouMean, isPlainObject, messageOf, type SourceLocation } from '../../support/index.ts';
import { BUILT_IN } from '../Assert.ts';
import type { ConstraintDecorator } from '../Constraint.ts';
import { type Signature, signatureOf, toOptions } from '../definition/defineConstraint.ts';
import { findOptionProblem } from '../definition/options.ts';
import { toConstraints } from '../definition/toConstraints.ts';
import { ValidatorError } from '../ValidatorError.ts';
import { type CompiledConstraint, type CompiledExport, loadFactory, revive } from './loadMappings.ts';

type Place = SourceLocation | undefined;

const QUALIFIED = /[\\#]/;

/** Gives any error of `work` a place, unless it has one in the same file. */
export async function located<T>(location: Place, work: () => T): Promise<Awaited<T>> {
  try {
    return await work();
  } catch (cause) {
    if (cause instanceof ValidatorError && cause.location !== undefined) {
      throw cause;
    }
    throw new ValidatorError('invalid_mapping', messageOf(cause), { location, cause });
  }
}

export function refuse(message: string, location?: Place): never {
  throw new ValidatorError('invalid_mapping', message, { location });
}

/** Checks the constraints that a file gives one class, and describes them as JSON. */
export class ConstraintCompiler {
  /** @param names The exports behind short names, beside the built-in ones. */
  constructor(
    private readonly reflector: Reflector,
    private readonly names: Readonly<Record<string, string>>,
    private readonly owner: ClassInfo,
  ) {}

  async compileList(list: unknown, place: Place): Promise<CompiledConstraint[]> {
    if (list !== null && !Array.isArray(list) && !isPlainObject(list)) {
      refuse('Expected a list of constraints, such as "- NotBlank: ~".', place);
    }
    const compiled: CompiledConstraint[] = [];
    for (const [position, item] of [list ?? []].flat().entries()) {
      const entries = isPlainObject(item) ? entriesOf(item) : [[String(item), null] as const];
      for (const [name, given] of entries) {
        const location = locationOf(item, name) ?? locationOf(list, position) ?? place;
        compiled.push(await located(location, () => this.compile(name, given ?? undefined, location)));
      }
    }
    return compiled;
  }

  private async compile(name: string, given: unknown, place: Place): Promise<CompiledConstraint> {
    const factory = this.find(name);
    const signature = signatureOf(await loadFactory(factory));
    // One of class-validator's decorators, or one made with it, takes its arguments in order.
    const args = signature
      ? [await this.compileOptions(signature, given, place)]
      : given === undefined
        ? []
        : [given].flat();
    const compiled = { $factory: factory, arguments: args };
    toConstraints((await revive(compiled)) as ConstraintDecorator);
    return compiled;
  }

  private find(written: string): string | ClassReference {
    const name = written.replace(/^\\?Symfony\\.*\\/, '');
    if (Object.hasOwn(BUILT_IN, name)) {
      return name;
    }
    const full = Object.hasOwn(this.names, name) ? this.names[name]! : name;
    if (!QUALIFIED.test(full)) {
      const hint =
        didYouMean(name, [...Object.keys(BUILT_IN), ...Object.keys(this.names)]) ||
        ` Name your own in full, as App\\Validator\\${name}, and one of class-validator's as class-validator#${name}.`;
      refuse(`There is no constraint "${name}".${hint}`);
    }
    return this.reflector.locateExport(full);
  }

  private async compileOptions(signature: Signature, given: unknown, place: Place): Promise<object> {
    const { name, kinds, defaultOption } = signature;
    const options = toOptions(signature, given);
    const isMap = isPlainObject(given) && Object.keys(options).every((key) => Object.hasOwn(given, key));
    if (name === 'Callback' && options.callback === undefined) {
      refuse('Callback needs the name of a method, as in "Callback: validate".');
    }
    for (const [key, value] of Object.entries(options)) {
      const location = (isMap && locationOf(given, key)) || place;
      const kind = Object.hasOwn(kinds, key) ? kinds[key] : undefined;
      if (kind === 'constraints') {
        options[key] = await this.compileList(value, location);
      } else if (kind === 'fields' && isPlainObject(value)) {
        const fields = await Array.fromAsync(entriesOf(value), async ([field, list]) => [
          field,
          await this.compileList(list, locationOf(value, field)),
        ]);
        options[key] = Object.fromEntries(fields);
      } else if (key === 'callback' && value !== null) {
        options[key] = await located(location, () => this.compileCallback([value].flat().join('::')));
      } else if (name === 'Type' && key === defaultOption) {
        options[key] = [value].flat().map((type) => this.compileType(String(type).replace(/^\\/, '')));
      } else if (value !== null || kind === undefined) {
        const problem = findOptionProblem(kinds, key, value);
        if (problem !== undefined) {
          refuse(`${name}: ${problem}`, location);
        }
      }
    }
    return options;
  }

  private compileType(type: string): string | CompiledExport {
    return QUALIFIED.test(type) ? { $export: this.reflector.locateExport(type) } : type;
  }

  private async compileCallback(callback: string): Promise<string | CompiledExport> {
    const [target = '', member] = callback.split('::');
    if (!QUALIFIED.test(target)) {
      const methods = [...this.owner.methods.keys(), ...this.owner.staticMethods.keys()];
      if (this.owner.complete && !methods.includes(callback)) {
        refuse(`${this.owner.name} has no method "${callback}".${didYouMean(callback, methods)}`);
      }
      return callback;
    }
    const reference = this.reflector.locateExport(target);
    if (member !== undefined && typeof Reflect.get(await importClass(reference), member) !== 'function') {
      refuse(`${target} has no static method "${member}".`);
    }
    return { $export: reference, ...(member !== undefined && { member }) };
  }
}
