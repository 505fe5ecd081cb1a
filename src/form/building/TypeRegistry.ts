import { inspect } from 'node:util';
import { snakeCase } from '../../support/index.ts';
import { FormError } from '../FormError.ts';
import { FormType } from '../types/FormType.ts';
import { AbstractType, type TypeClass, type TypeSteps } from './AbstractType.ts';
import type { AbstractTypeExtension } from './AbstractTypeExtension.ts';
import { OptionsResolver } from './OptionsResolver.ts';

/** A type together with its parents and their extensions. */
export interface ResolvedType {
  readonly name: string;
  /** From the root type down, each followed by its extensions. */
  readonly steps: readonly TypeSteps[];
  readonly blockPrefixes: readonly string[];
  readonly resolver: OptionsResolver;
}

function prefixOf(className: string): string {
  return snakeCase(className.replace(/(?<=.)Type$/, '')) || 'form';
}

export class TypeRegistry {
  private readonly resolved = new Map<TypeClass, ResolvedType>();

  constructor(
    readonly types: readonly AbstractType[],
    readonly extensions: readonly AbstractTypeExtension[],
  ) {}

  resolve(typeClass: TypeClass, descendants: readonly TypeClass[] = []): ResolvedType {
    const known = this.resolved.get(typeClass);
    if (known !== undefined) {
      return known;
    }
    if (descendants.includes(typeClass)) {
      const circle = [...descendants, typeClass].map(({ name }) => name).join(' > ');
      throw new FormError('invalid_type', `Form types are each other's parents: ${circle}.`);
    }
    const type = this.instantiate(typeClass);
    const parent =
      type.parent === null ? undefined : this.resolve(type.parent ?? FormType, [...descendants, typeClass]);
    const extensions = this.extensions.filter(({ extendedTypes }) => extendedTypes.includes(typeClass));
    const steps = [...(parent?.steps ?? []), type, ...extensions];
    const resolver = new OptionsResolver();
    steps.forEach((step) => step.configureOptions(resolver));
    const blockPrefixes = [...(parent?.blockPrefixes ?? []), type.blockPrefix ?? prefixOf(typeClass.name)];
    const resolved = { name: typeClass.name, steps, blockPrefixes, resolver };
    this.resolved.set(typeClass, resolved);
    return resolved;
  }

  private instantiate(typeClass: TypeClass): AbstractType {
    if (typeof typeClass !== 'function' || !(typeClass.prototype instanceof AbstractType)) {
      const problem = `${inspect(typeClass, { depth: 0 })} is not a form type`;
      throw new FormError(
        'invalid_type',
        `${problem}. Give a class that extends AbstractType, such as TextType from "partita/form".`,
      );
    }
    const service = this.types.find((type) => type.constructor === typeClass);
    if (service === undefined && typeClass.length > 0) {
      const advice = typeClass.name === 'EntityType' ? 'It comes with DoctrineBundle.' : 'Register it as a service.';
      throw new FormError('invalid_type', `The form type ${typeClass.name} takes constructor arguments. ${advice}`);
    }
    return service ?? (new typeClass() as AbstractType);
  }
}
