import type { Class } from '../../reflection/index.ts';
import { isPlainObject } from '../../support/index.ts';
import type { Constraint, Groups, GroupSteps, InternalContext, ViolationOptions } from '../Constraint.ts';
import { toConstraints } from '../definition/toConstraints.ts';
import type { ClassRules, MemberRules } from '../metadata/ClassRules.ts';
import { ValidatorError } from '../ValidatorError.ts';
import { isList, isObject, itemsOf, loaderOf, parsePath, withLoading } from '../values.ts';
import type { Path, Violation } from '../Violation.ts';
import { DEFAULT_GROUP, DEFAULT_GROUPS, isActive, stepsOf, UNASKED, withImplicit } from './groups.ts';

/** What a validation needs of the validator. */
export interface Environment {
  rulesOf(target: Class): ClassRules;
  service(target: Class | string): Promise<object | undefined>;
  createViolation(message: string, options: ViolationOptions, constraint: Constraint): Violation;
}

/** Where a validation stands. */
export interface Position {
  readonly path: Path;
  readonly object: object | undefined;
  /** The groups whose constraints run here. */
  readonly groups: readonly string[];
  /** The groups for the objects below. */
  readonly cascaded: readonly string[];
  /** The groups of the enclosing constraint. */
  readonly inherited?: readonly string[] | undefined;
}

/** One run of the validator. */
export class Execution {
  readonly violations: Violation[] = [];
  private readonly visited = new Map<object, Set<string>>();

  constructor(
    private readonly environment: Environment,
    private readonly root: unknown,
    private readonly cascadesAll = false,
    /** The run that this one is a trial for. */
    private readonly outer?: Execution,
  ) {}

  /** Runs the steps in order, and stops after the first that adds violations. */
  async inSteps(groups: Groups | undefined, run: (step: readonly string[]) => Promise<void>): Promise<void> {
    const before = this.violations.length;
    for (const step of stepsOf(groups)) {
      await run(step);
      if (this.violations.length > before) {
        return;
      }
    }
  }

  async check(value: unknown, constraints: readonly Constraint[], at: Position): Promise<void> {
    const active = constraints.filter((constraint) => isActive(constraint, at.groups, at.inherited));
    for (const { condition } of active) {
      if (condition && !(await withLoading(() => condition(at.object ?? { value }, value)))) {
        return;
      }
    }
    if (active.length > 0 && isList(value)) {
      await loaderOf(value)?.();
    }
    for (const constraint of active) {
      const before = this.violations.length;
      await withLoading(
        () => constraint.check(value, this.contextOf(value, constraint, at)),
        () => this.violations.splice(before),
      );
    }
  }

  /** Validates an object by its class, and the items of a list or map. An unloaded entity has no changes to check. */
  async cascade(value: unknown, path: Path, groups: readonly string[], traverse = true): Promise<void> {
    if (!isObject(value) || ArrayBuffer.isView(value) || (loaderOf(value) && !isList(value))) {
      return;
    }
    const seen = this.groupsSeenFor(value) ?? new Set();
    const fresh = groups.filter((group) => !seen.has(group));
    if (fresh.length === 0) {
      return;
    }
    this.visited.set(value, new Set([...seen, ...fresh]));
    // Waiting unwinds the stack, so a chain of any length can be followed.
    await loaderOf(value)?.();
    if (!isPlainObject(value) && !Array.isArray(value)) {
      await this.checkObject(value, path, fresh);
    }
    for (const [key, item] of (traverse ? itemsOf(value) : undefined) ?? []) {
      await (isObject(item) ? this.cascade(item, [...path, key], fresh) : undefined);
    }
  }

  async checkMember(object: object, member: MemberRules, at: Position): Promise<void> {
    if (member.constraints.some((constraint) => isActive(constraint, at.groups))) {
      const value = await withLoading(() => {
        const found: unknown = Reflect.get(object, member.name);
        return member.isMethod ? (found as () => unknown).call(object) : found;
      });
      await this.check(value, member.constraints, { ...at, path: [...at.path, member.property] });
    }
  }

  private groupsSeenFor(value: object): ReadonlySet<string> | undefined {
    return this.visited.get(value) ?? this.outer?.groupsSeenFor(value);
  }

  private async checkObject(object: object, path: Path, groups: readonly string[]): Promise<void> {
    const rules = this.environment.rulesOf((Object.getPrototypeOf(object) as object).constructor as Class);
    const run = async (step: readonly string[], cascaded: readonly string[]): Promise<void> => {
      const at = { path, object, groups: withImplicit(step, rules.names), cascaded };
      await this.check(object, rules.constraints, at);
      for (const member of rules.members.values()) {
        await this.checkMember(object, member, at);
      }
      for (const [name, value] of this.cascadesAll ? Object.entries(object) : []) {
        const isDecided = rules.members
          .get(name)
          ?.constraints.some((constraint) => constraint.name === 'Valid' && isActive(constraint, at.groups));
        await (isDecided || loaderOf(value) ? undefined : this.cascade(value, [...path, name], cascaded));
      }
    };
    if (rules.sequence === undefined || !groups.includes(DEFAULT_GROUP)) {
      return run(groups, groups);
    }
    const others = groups.filter((group) => group !== DEFAULT_GROUP && group !== UNASKED);
    await (others.length > 0 ? run(others, others) : undefined);
    const sequence = rules.sequence === 'provided' ? await providedSequence(object) : rules.sequence;
    await this.inSteps({ sequence }, (step) => run(step, DEFAULT_GROUPS));
  }

  private contextOf(value: unknown, constraint: Constraint, at: Position): InternalContext {
    const inner = { ...at, inherited: typeof constraint.groups === 'object' ? constraint.groups : at.inherited };
    return {
      root: this.root,
      object: at.object,
      path: at.path,
      groups: at.groups.filter((group) => group !== UNASKED),
      service: (target) => this.environment.service(target),
      addViolation: (message, options = {}) => {
        const placed = { invalidValue: value, ...options, path: [...at.path, ...parsePath(options.path)] };
        this.violations.push(this.environment.createViolation(message, placed, constraint));
      },
      validate: async (part, constraints, path) => {
        const before = this.violations.length;
        await this.check(part, toConstraints(constraints), { ...inner, path: [...at.path, ...parsePath(path)] });
        return this.violations.length === before;
      },
      cascade: (part, { path = [], traverse } = {}) => this.cascade(part, [...at.path, ...path], at.cascaded, traverse),
      probe: async (part, constraints) => {
        const trial = new Execution(this.environment, this.root, this.cascadesAll, this);
        await trial.check(part, toConstraints(constraints), inner);
        return trial.violations.map(({ message }) => message);
      },
    };
  }
}

async function providedSequence(object: object): Promise<GroupSteps> {
  const steps = await withLoading(() => {
    const provider: unknown = Reflect.get(object, 'groupSequence');
    return typeof provider === 'function' ? (provider.call(object) as unknown) : provider;
  });
  if (!Array.isArray(steps)) {
    const message = `${object.constructor.name} is a group sequence provider, so its "groupSequence" must give a list of groups.`;
    throw new ValidatorError('invalid_mapping', message);
  }
  return steps as GroupSteps;
}
