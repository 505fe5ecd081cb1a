import type { Class } from '../reflection/index.ts';
import { didYouMean, isPlainObject, type MaybePromise } from '../support/index.ts';
import { Translator } from '../translation/index.ts';
import type { Constraint, ConstraintInfo, Constraints, Groups, ViolationOptions } from './Constraint.ts';
import { toConstraints } from './definition/toConstraints.ts';
import { type Environment, Execution } from './execution/Execution.ts';
import { groupsOf, isActive, stepsOf, withImplicit } from './execution/groups.ts';
import { type ClassMapping, ClassRules, type MemberRules } from './metadata/ClassRules.ts';
import { ValidationFailedError } from './ValidationFailedError.ts';
import { ValidatorError } from './ValidatorError.ts';
import { formatValue, isObject, loaderOf, parsePath } from './values.ts';
import { type Path, Violation } from './Violation.ts';

export interface ValidatorOptions {
  translator?: Translator | undefined;
  /** By default `validators`. */
  translationDomain?: string | undefined;
  mappings?: readonly ClassMapping[] | undefined;
  /** Finds the service that validates a constraint, by its class or id. */
  services?: ((target: Class | string) => MaybePromise<object | undefined>) | undefined;
}

export interface ValidateOptions {
  /** Checked in place of those of the value's class. */
  constraints?: Constraints | undefined;
  /** By default `Default`. */
  groups?: Groups | undefined;
  /** Whether to validate every nested object, as if each property had `Valid`. */
  cascade?: boolean | undefined;
  /** What the paths of the violations start with. */
  path?: string | Path | undefined;
  /** The object that a single value belongs to, for `propertyPath`, `this` and callbacks. */
  object?: object | undefined;
}

function toOptions(given: Constraints | ValidateOptions): ValidateOptions {
  return isPlainObject(given) ? given : { constraints: given as Constraints };
}

function describe(constraints: readonly Constraint[], groups: readonly string[] | undefined): ConstraintInfo[] {
  const active = constraints.filter((constraint) =>
    groups === undefined
      ? !constraint.replacedBy || groupsOf(constraint).some((group) => isActive(constraint, [group]))
      : isActive(constraint, groups),
  );
  const conditional = active.some(({ condition }) => condition);
  return active.map((constraint) => {
    return { name: constraint.name, options: constraint.options, groups: groupsOf(constraint), conditional };
  });
}

/** A constraint in several groups may be met twice. */
function distinct(violations: readonly Violation[]): Violation[] {
  return [...new Map(violations.map((item) => [`${item.propertyPath}\0${item.code}\0${item.message}`, item])).values()];
}

/** Checks objects by the constraints of their classes, and single values by those that you give. */
export class Validator {
  private readonly rules = new WeakMap<Class, ClassRules>();
  private readonly translator: Translator;
  private readonly environment: Environment = {
    rulesOf: (target) => this.rulesOf(target),
    service: async (target) => this.options.services?.(target),
    createViolation: (message, options, constraint) => this.createViolation(message, options, constraint),
  };

  constructor(private readonly options: ValidatorOptions = {}) {
    this.translator = options.translator ?? new Translator();
  }

  /** The violations of an object, of a list of objects, or of any value against `constraints`. */
  async validate(value: unknown, options: Constraints | ValidateOptions = {}): Promise<Violation[]> {
    const { constraints, groups, cascade, path: start, object } = toOptions(options);
    if (constraints === undefined && !cascade && (!isObject(value) || isPlainObject(value))) {
      const [what, example] = isObject(value)
        ? ['A plain object', 'Collection({ ... })']
        : [formatValue(value), 'NotBlank()'];
      const message = `${what} has no class to take constraints from. Give some: validate(value, Assert.${example}).`;
      throw new ValidatorError('invalid_argument', message);
    }
    await (constraints === undefined ? loaderOf(value)?.() : undefined);
    const path = parsePath(start);
    const execution = new Execution(this.environment, value, cascade);
    await execution.inSteps(groups, (step) =>
      constraints === undefined
        ? execution.cascade(value, path, step)
        : execution.check(value, toConstraints(constraints), { path, object, groups: step, cascaded: step }),
    );
    return distinct(execution.violations);
  }

  /** Like `validate`, but throws a `ValidationFailedError`, which a controller answers with a 422. */
  async assertValid(value: unknown, options?: Constraints | ValidateOptions): Promise<void> {
    const violations = await this.validate(value, options);
    if (violations.length > 0) {
      throw new ValidationFailedError(violations);
    }
  }

  /** The violations of one property: of its present value, or of the `value` that it might get. */
  async validateProperty(
    object: object,
    property: string,
    options: { groups?: Groups | undefined; value?: unknown } = {},
  ): Promise<Violation[]> {
    const rules = this.rulesOf(object.constructor as Class);
    const members = this.membersOf(rules, property);
    const hint = members.length > 0 || property in object ? '' : didYouMean(property, rules.members.keys());
    if (hint) {
      throw new ValidatorError('invalid_argument', `${object.constructor.name} has no property "${property}".${hint}`);
    }
    const execution = new Execution(this.environment, object);
    await execution.inSteps(options.groups, async (step) => {
      const at = { path: [], object, groups: withImplicit(step, rules.names), cascaded: step };
      for (const member of members) {
        await ('value' in options
          ? execution.check(options.value, member.constraints, { ...at, path: [property] })
          : execution.checkMember(object, member, at));
      }
    });
    return distinct(execution.violations);
  }

  /** The constraints on a property, or without one on the class itself; with `groups`, only those that run in them. */
  constraintsOf(target: Class, property?: string, groups?: Groups): ConstraintInfo[] {
    const rules = this.rulesOf(target);
    const active = groups === undefined ? undefined : withImplicit(stepsOf(groups).flat(), rules.names);
    return property === undefined
      ? describe(rules.constraints, active)
      : this.membersOf(rules, property).flatMap(({ constraints }) => describe(constraints, active));
  }

  /** @internal The properties of a class that have constraints. */
  propertiesOf(target: Class): string[] {
    return [...new Set(Array.from(this.rulesOf(target).members.values(), ({ property }) => property))];
  }

  /** @internal Reads constraints that are given as values, such as a form field's. */
  describe(constraints: Constraints, groups?: Groups): ConstraintInfo[] {
    return describe(toConstraints(constraints), groups === undefined ? undefined : stepsOf(groups).flat());
  }

  /** @internal A translated violation for something that was checked elsewhere. */
  createViolation(
    template: string,
    { code, parameters: given = {}, plural, path, invalidValue, translationDomain }: ViolationOptions = {},
    constraint?: { readonly name: string; readonly payload: unknown },
  ): Violation {
    const parameters: Record<string, unknown> = { '{{ value }}': formatValue(invalidValue) };
    for (const [name, value] of Object.entries(given)) {
      parameters[/^\w+$/.test(name) ? `{{ ${name} }}` : name] = value;
    }
    const domain = translationDomain ?? this.options.translationDomain ?? 'validators';
    const counted = plural === undefined ? parameters : { ...parameters, '%count%': plural };
    // The built-in messages stay in their own domain, whichever the application uses.
    const isKnown = domain === 'validators' || this.translator.find(template, domain) !== undefined;
    return new Violation({
      path: parsePath(path),
      code: code ?? constraint?.name ?? 'invalid',
      message: this.translator.trans(template, counted as never, isKnown ? domain : 'validators'),
      messageTemplate: template,
      parameters,
      invalidValue,
      constraint: constraint?.name ?? '',
      payload: constraint?.payload,
    });
  }

  private membersOf(rules: ClassRules, property: string): MemberRules[] {
    return [...rules.members.values()].filter((member) => member.property === property);
  }

  private rulesOf(target: Class): ClassRules {
    let rules = this.rules.get(target);
    if (rules === undefined) {
      rules = new ClassRules(target, this.options.mappings ?? []);
      this.rules.set(target, rules);
    }
    return rules;
  }
}
