import { attributesOf, isNamedType, type ParameterInfo } from '../../reflection/index.ts';
import { didYouMean, messageOf } from '../../support/index.ts';
import { Autowire } from '../attributes.ts';
import { type ContainerBuilder, isClassName } from '../ContainerBuilder.ts';
import { ContainerError } from '../ContainerError.ts';
import type { Arguments, Binding, Definition } from '../Definition.ts';
import { parseArgument } from '../loader/DefinitionParser.ts';
import { ClosureValue, MethodArgumentValue } from '../values.ts';
import { Autowirer } from './Autowirer.ts';
import { definitionError, keepError, replaceValues } from './definitions.ts';
import { creatorSignature, methodSignature, type Signature } from './signatures.ts';

/** The keys under which `arguments` or `bind` can name a parameter, most specific first. */
function keysOf({ name, type }: ParameterInfo): string[] {
  const typeName = isNamedType(type) ? type.name : type.text;
  return [`${typeName} $${name}`, `$${name}`, typeName];
}

/** Puts every argument of one service at its position: written ones, bound ones, then autowired ones. */
class ArgumentResolver {
  private readonly bindings: Map<string, Binding>;

  constructor(
    private readonly container: ContainerBuilder,
    private readonly autowirer: Autowirer,
    private readonly id: string,
    private readonly definition: Definition,
  ) {
    this.bindings = new Map([...definition.bindings].map(([key, binding]) => [container.idOf(key), binding]));
  }

  async resolve(written: Arguments, signature: Signature | undefined): Promise<Arguments> {
    const parameters = signature?.parameters ?? [];
    const values = this.byPosition(written, signature);
    if (signature === undefined) {
      return values;
    }
    const decorated = await this.decoratedValues(signature);
    const consumer = { id: this.id, definition: this.definition, className: signature.owner.name };
    parameters.forEach((parameter, position) => {
      const binding = this.bindingOf(parameter);
      if (values.has(position)) {
        return;
      }
      if (decorated.has(position) || binding !== undefined) {
        const value = decorated.has(position)
          ? parseArgument(decorated.get(position), parameter.location)
          : binding!.value;
        this.place(values, position, parameter, value);
      } else if (this.definition.autowire !== false && !parameter.rest) {
        values.set(position, this.autowirer.autowire(parameter, consumer));
      } else if (!parameter.optional) {
        throw this.error(
          `has no value for the argument "$${parameter.name}". Add it to "arguments", or turn "autowire" on.`,
        );
      }
    });
    return values;
  }

  /** The value of a `methodArgument()`. */
  async attempt(signature: Signature, position: number): Promise<unknown> {
    const parameter = signature.parameters[position]!;
    const decorated = await this.decoratedValues(signature);
    const binding = this.bindingOf(parameter);
    if (decorated.has(position) || binding !== undefined) {
      return new ClosureValue(
        decorated.has(position) ? parseArgument(decorated.get(position), parameter.location) : binding!.value,
      );
    }
    try {
      const consumer = { id: this.id, definition: this.definition, className: signature.owner.name };
      const value = isNamedType(parameter.type) ? this.autowirer.autowire(parameter, consumer) : undefined;
      return value === undefined || value === null ? undefined : new ClosureValue(value, true);
    } catch (error) {
      return messageOf(error);
    }
  }

  /** The most specific binding of a parameter. Every one that fits counts as used. */
  private bindingOf(parameter: ParameterInfo): Binding | undefined {
    const fitting = keysOf(parameter).flatMap((key) => this.bindings.get(key) ?? []);
    fitting.forEach((binding) => (binding.used = true));
    return fitting[0];
  }

  private byPosition(written: Arguments, signature: Signature | undefined): Arguments {
    const parameters = signature?.parameters ?? [];
    const values: Arguments = new Map([...written].filter(([key]) => typeof key === 'number'));
    // A `.d.ts` may list overloads, of which only one is read.
    const isExact = signature !== undefined && /(?<!\.d)\.ts$/.test(signature.owner.location.file);
    if (isExact && !parameters.at(-1)?.rest && [...values.keys()].some((key) => Number(key) >= parameters.length)) {
      throw this.error(
        `has more arguments than the ${parameters.length} that ${this.nameOf(signature)} takes. Remove the extra ones.`,
      );
    }
    const restStart = parameters.findIndex(({ rest }) => rest);
    const stray = [...values.keys()]
      .map(Number)
      .find((key) => restStart !== -1 && key > restStart && !values.has(key - 1));
    if (stray !== undefined) {
      throw this.error(`sets the argument ${stray} but not ${stray - 1}. Give the arguments as a list.`);
    }
    for (const [key, value] of written) {
      if (typeof key === 'number') {
        continue;
      }
      const canonical = isClassName(key) ? this.container.idOf(key) : key;
      const matches = [...parameters.entries()].filter(([, parameter]) => keysOf(parameter).includes(canonical));
      if (matches.length === 0) {
        const names = parameters.map(({ name }) => `$${name}`);
        const hint =
          didYouMean(key, names) || (names.length > 0 ? ` It has ${names.join(', ')}.` : ' Give arguments as a list.');
        throw this.error(`sets the argument "${key}", which ${this.nameOf(signature)} does not have.${hint}`);
      }
      matches.forEach(([position, parameter]) => this.place(values, position, parameter, value));
    }
    return values;
  }

  private place(values: Arguments, position: number, parameter: ParameterInfo, value: unknown): void {
    const items: unknown[] = parameter.rest && Array.isArray(value) ? value : [value];
    items.forEach((item, offset) => values.set(position + offset, item));
  }

  /** The `@Autowire` values of the constructor or method that is really called. */
  private async decoratedValues({ owner, method, parameters }: Signature): Promise<Map<number | undefined, unknown>> {
    if (owner.reference === undefined || parameters.length === 0) {
      return new Map();
    }
    const { reflector } = this.container;
    const uses = attributesOf(await reflector.load(owner), Autowire).filter(({ member, declaredBy }) => {
      const declaring = reflector.reflect(declaredBy);
      const declared =
        member === undefined ? declaring.constructorParameters : declaring.methods.get(member)?.parameters;
      const [first, called] = [declared?.[0]?.location, parameters[0]!.location];
      return member === method?.name && (method?.static || (first?.file === called.file && first.line === called.line));
    });
    return new Map(uses.map(({ parameter, value }) => [parameter, value]));
  }

  private nameOf(signature: Signature | undefined): string {
    return signature === undefined
      ? 'its factory or constructor'
      : `${signature.owner.shortName}.${signature.method?.name ?? 'constructor'}()`;
  }

  private error(problem: string): ContainerError {
    return definitionError(this.id, this.definition, problem);
  }
}

async function resolveMethodArguments(container: ContainerBuilder, autowirer: Autowirer): Promise<void> {
  for (const definition of container.definitions.values()) {
    const resolved = new Map<unknown, unknown>();
    replaceValues(
      definition,
      (value) => (value instanceof MethodArgumentValue && resolved.set(value, undefined), value),
    );
    for (const value of resolved.keys()) {
      const { id, method, position } = value as MethodArgumentValue;
      const resolver = new ArgumentResolver(container, autowirer, id, container.getDefinition(id));
      resolved.set(value, await resolver.attempt(methodSignature(container.classOf(id), method)!, position));
    }
    if (resolved.size > 0) {
      replaceValues(definition, (value) => (resolved.has(value) ? resolved.get(value) : value));
    }
  }
}

function checkBindingsAreUsed(container: ContainerBuilder): void {
  const definitions = [...container.definitions.values()];
  for (const { bindings, abstract } of definitions) {
    for (const [key, binding] of abstract ? [] : bindings) {
      // A service with an error may be the one that would have used it.
      if (
        !binding.used &&
        !definitions.some(
          (other) => other.errors.length > 0 && !other.discovered && other.bindings.get(key) === binding,
        )
      ) {
        const message = `"${key}" is bound, but no service here has such an argument. Correct it, or remove it.`;
        throw new ContainerError('invalid_definition', message, { location: binding.location });
      }
    }
  }
}

/** Resolves named arguments, `bind`, `@Autowire` and autowiring, so that only positions are left. */
export async function resolveArguments(container: ContainerBuilder): Promise<void> {
  const autowirer = new Autowirer(container);
  for (const [id, definition] of container.definitions) {
    if (definition.abstract || definition.synthetic || definition.errors.length > 0) {
      continue;
    }
    try {
      const resolver = new ArgumentResolver(container, autowirer, id, definition);
      definition.arguments = await resolver.resolve(definition.arguments, creatorSignature(container, definition));
      for (const call of definition.calls) {
        call.arguments = await resolver.resolve(
          call.arguments,
          methodSignature(container.classOf(definition), call.method),
        );
      }
    } catch (error) {
      keepError(id, definition, error);
    }
  }
  await resolveMethodArguments(container, autowirer);
  checkBindingsAreUsed(container);
}
