import { attributesOf, type Class } from '../../reflection/index.ts';
import { isMethod } from '../../support/index.ts';
import { decoratorsOf } from '../class-validator/storage.ts';
import type { Constraint, Constraints, GroupSteps } from '../Constraint.ts';
import { ConstraintUse } from '../definition/defineConstraint.ts';
import { toConstraints } from '../definition/toConstraints.ts';
import { ValidatorError } from '../ValidatorError.ts';
import { GroupSequence, GroupSequenceProvider } from './GroupSequence.ts';

/** Constraints that are kept apart from their class, as in `validation.yml`. */
export interface ClassMapping {
  readonly class: Class;
  readonly constraints?: Constraints | undefined;
  /** By the name of a field, an accessor or a method. */
  readonly members?: Readonly<Record<string, Constraints>> | undefined;
  readonly groupSequence?: GroupSteps | 'provided' | undefined;
}

export interface MemberRules {
  readonly name: string;
  /** Where its violations go: `adult` for a method `isAdult()`. */
  readonly property: string;
  readonly isMethod: boolean;
  readonly constraints: Constraint[];
}

function ancestry(target: Class): Class[] {
  const parent: unknown = Object.getPrototypeOf(target);
  return typeof parent === 'function' && parent !== Function.prototype
    ? [...ancestry(parent as Class), target]
    : [target];
}

/** Every constraint of a class: its own and its ancestors', from decorators of both kinds and from mappings. */
export class ClassRules {
  /** The names of the class and its ancestors, each of which is a group. */
  readonly names: readonly string[];
  readonly constraints: Constraint[] = [];
  readonly members = new Map<string, MemberRules>();
  sequence: GroupSteps | 'provided' | undefined;

  constructor(
    private readonly target: Class,
    mappings: readonly ClassMapping[],
  ) {
    const classes = ancestry(target);
    this.names = classes.map(({ name }) => name);
    for (const [name, constraints] of decoratorsOf(target)) {
      this.add(name, constraints);
    }
    for (const current of classes) {
      this.addDecorators(current);
      for (const mapping of mappings.filter((candidate) => candidate.class === current)) {
        this.constraints.push(...toConstraints(mapping.constraints ?? []));
        for (const [name, constraints] of Object.entries(mapping.members ?? {})) {
          this.add(name, toConstraints(constraints));
        }
        this.sequence = mapping.groupSequence ?? this.sequence;
      }
    }
  }

  private addDecorators(current: Class): void {
    for (const { attribute, value, declaredBy, member, parameter } of attributesOf(current)) {
      if (declaredBy !== current) {
        continue;
      }
      if (attribute === GroupSequence || attribute === GroupSequenceProvider) {
        this.sequence = attribute === GroupSequence ? (value as GroupSteps) : 'provided';
      } else if (attribute === ConstraintUse && parameter === undefined) {
        this.addUse(value as Constraint, member);
      } else if (attribute === ConstraintUse) {
        const message = `${(value as Constraint).name} is on a parameter in ${current.name}. Declare a property, and put it there.`;
        throw new ValidatorError('invalid_mapping', message);
      }
    }
  }

  private addUse(constraint: Constraint, member: string | undefined): void {
    if (member === undefined) {
      this.constraints.push(constraint);
    } else if (constraint.name === 'Callback' && constraint.options.callback === undefined) {
      const check: Constraint['check'] = async (object, context) => {
        const isStatic = !(member in (object as object));
        const owner = (isStatic ? this.target : object) as Record<string, (...args: unknown[]) => unknown>;
        await owner[member]!(...(isStatic ? [object] : []), context, constraint.payload);
      };
      this.constraints.push({ ...constraint, options: { callback: member }, check });
    } else {
      this.add(member, [constraint]);
    }
  }

  private add(name: string, constraints: readonly Constraint[]): void {
    if (!this.members.has(name)) {
      const method = isMethod(this.target.prototype as object, name);
      const property = method
        ? name.replace(/^(?:get|is|has)([A-Z])/, (_all, first: string) => first.toLowerCase())
        : name;
      this.members.set(name, { name, property, isMethod: method, constraints: [] });
    }
    this.members.get(name)!.constraints.push(...constraints);
  }
}
