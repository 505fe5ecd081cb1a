import { type AttributeUse, attributesOf, type Class } from '../reflection/index.ts';
import { isMethod } from '../support/index.ts';
import { Expose, Groups, Ignore, MaxDepth, SerializedName } from './attributes.ts';
import { SerializerError } from './SerializerError.ts';

/** On the prototype of a class that shows only what it opts in. */
export const OPT_IN = Symbol.for('partita.serializer.optIn');

const ATTRIBUTES = new Set<unknown>([Expose, Groups, Ignore, MaxDepth, SerializedName]);
const SECRET = /^_*(?:(?:plain|hashed|encrypted)_?)?(?:password|passwd)(?:_?(?:hash|digest))?$|^_*salt$/i;

export type Naming = (property: string) => string;

export interface Field {
  readonly property: string;
  /** The name in JSON. */
  key: string;
  isExposed: boolean;
  writable: boolean | undefined;
  isIgnored: boolean;
  groups: readonly string[];
  maxDepth: number;
}

/** What the decorators of a class and its ancestors say about its fields. */
export class ClassFields {
  readonly decorated = new Map<string, Field>();
  private readonly hasGroups: boolean;

  constructor(
    readonly target: Class,
    private readonly naming: Naming,
  ) {
    for (const use of attributesOf(target).filter(({ attribute }) => ATTRIBUTES.has(attribute))) {
      this.add(use);
    }
    const fields = [...this.decorated.values()].filter(({ isIgnored }) => !isIgnored);
    this.hasGroups = fields.some(({ groups }) => groups.length > 0);
    for (const [key, [first, second]] of Map.groupBy(fields, (field) => field.key)) {
      if (second !== undefined) {
        const message = `${target.name}.${first!.property} and ${second.property} are both called "${key}" in JSON. Rename one.`;
        throw new SerializerError('invalid_mapping', message);
      }
    }
  }

  get isOptIn(): boolean {
    return OPT_IN in (this.target.prototype as object);
  }

  /** Whether a field that is neither exposed nor in a group counts. */
  isOpen(groups: readonly string[]): boolean {
    return !this.isOptIn && !(this.hasGroups && groups.length > 0);
  }

  fieldOf(property: string): Field {
    return this.decorated.get(property) ?? this.plainField(property);
  }

  /** Whether it is written to JSON. A password never is by default, in any class. */
  shows(field: Field, groups: readonly string[]): boolean {
    const byDefault = (): boolean => this.isOpen(groups) && !SECRET.test(field.property);
    return !field.isIgnored && (field.isExposed || (field.groups.length > 0 ? inGroups(field, groups) : byDefault()));
  }

  /** Whether it is read from JSON. */
  accepts(field: Field, groups: readonly string[]): boolean {
    if (field.isIgnored || field.writable === false) {
      return false;
    }
    const byDefault = field.isExposed ? !this.isOptIn : this.isOpen(groups);
    return field.writable ?? (field.groups.length > 0 ? inGroups(field, groups) : byDefault);
  }

  private plainField(property: string, name = property): Field {
    const key = this.naming(name);
    return { property, key, isExposed: false, writable: undefined, isIgnored: false, groups: [], maxDepth: Infinity };
  }

  private add({ attribute, value, member, parameter }: AttributeUse): void {
    if (member === undefined || parameter !== undefined) {
      const message = `${this.target.name} has a serializer decorator on the class or on a parameter. Put it on a property.`;
      throw new SerializerError('invalid_mapping', message);
    }
    const name = isMethod(this.target.prototype as object, member)
      ? member.replace(/^(?:get|is|has)([A-Z])/, (_all, first: string) => first.toLowerCase())
      : member;
    const field = this.decorated.get(member) ?? this.plainField(member, name);
    this.decorated.set(member, field);
    if (attribute === Expose) {
      field.isExposed = true;
      field.writable = (value as { writable?: boolean }).writable;
    } else if (attribute === Groups) {
      field.groups = [...field.groups, ...(value as string[])];
    } else if (attribute === SerializedName) {
      field.key = value as string;
    } else if (attribute === MaxDepth) {
      field.maxDepth = value as number;
    } else {
      field.isIgnored = true;
    }
  }
}

function inGroups(field: Field, groups: readonly string[]): boolean {
  return field.groups.some((group) => groups.includes(group));
}
