import type { Class, TypeInfo } from '../../reflection/index.ts';
import { isPlainObject, setOwn } from '../../support/index.ts';
import type { ClassFields, Field } from '../ClassFields.ts';
import { type Path, SerializerError } from '../SerializerError.ts';
import { type Reader, type Reading, TEMPLATES, wrongType } from './Reading.ts';

const DEEPEST = 200;

/** A property or a constructor parameter that data may fill. */
export interface Slot {
  readonly field: Field;
  readonly type: TypeInfo;
  readonly optional: boolean;
  readonly readonly: boolean;
  /** Its place among the constructor's parameters. */
  readonly position: number | undefined;
  readonly read: Reader;
}

type Target = Record<string, unknown>;

/** The data for a slot. An empty form field is none, and so is null for `name?: string`, which cannot hold it. */
function givenFor({ field, type, optional }: Slot, data: Target, fromText: boolean, isUpdate: boolean): unknown {
  const given = Object.hasOwn(data, field.key) ? data[field.key] : undefined;
  const holdsNull = /\bnull\b/.test(type.text);
  if (fromText && given === '' && type.kind !== 'string') {
    return isUpdate && holdsNull ? null : undefined;
  }
  return given === null && optional && type.nullable && !holdsNull && type.kind !== 'unknown' ? undefined : given;
}

/** Makes an instance of a class, or a plain object for an interface, from its declared fields and no others. */
export class ObjectReader {
  /** Filled after construction, since a field may have the type of its own class. */
  readonly slots: Slot[] = [];

  constructor(
    private readonly target: Class | undefined,
    private readonly fields: ClassFields,
  ) {}

  readonly read: Reader = async (data, path, reading, into) => {
    if (!isPlainObject(data) || path.length > DEEPEST) {
      return wrongType('object', data, path, reading);
    }
    const existing = (this.target ? into instanceof this.target : isPlainObject(into)) ? (into as Target) : undefined;
    const before = reading.problems.length;
    const slots = this.slots.filter(
      (slot) => this.fields.accepts(slot.field, reading.groups) && !(existing && slot.readonly),
    );
    const values = new Map<Slot, unknown>();
    const absent: Slot[] = [];
    for (const slot of slots) {
      const given = givenFor(slot, data, reading.fromText, existing !== undefined);
      if (given === undefined) {
        absent.push(slot);
      } else {
        values.set(slot, await this.readSlot(slot, given, [...path, slot.field.key], reading, existing));
      }
    }
    this.checkExtraFields(data, slots, path, reading);
    if (existing !== undefined) {
      reading.changes.push(() => this.assign(existing, values));
      return existing;
    }
    for (const slot of absent.filter(({ position }) => position !== undefined)) {
      values.set(slot, this.fillAbsent(slot, path, reading));
    }
    const object = this.construct(values, reading.problems.length > before);
    for (const slot of absent.filter(({ position }) => position === undefined)) {
      if (object !== undefined && object[slot.field.property] === undefined) {
        values.set(slot, this.fillAbsent(slot, path, reading));
      }
    }
    const rest = [...values].filter(([slot]) => slot.position === undefined && !this.isFixed(slot, object));
    return object && this.assign(object, rest);
  };

  private async readSlot(
    slot: Slot,
    given: unknown,
    path: Path,
    reading: Reading,
    existing?: Target,
  ): Promise<unknown> {
    const { property } = slot.field;
    const before = reading.problems.length;
    // A related entity may be shared with others, so it is never changed through its owner.
    const current = this.fields.isOptIn ? undefined : existing?.[property];
    const value = await slot.read(given, path, reading, current);
    const problem = reading.problems[before];
    if (this.target && problem?.path.length === path.length) {
      reading.problems[before] = { ...problem, field: { owner: this.target, name: property } };
    }
    return value;
  }

  private checkExtraFields(data: Target, slots: readonly Slot[], path: Path, reading: Reading): void {
    for (const key of reading.allowExtraFields ? [] : Object.keys(data)) {
      if (!slots.some(({ field }) => field.key === key)) {
        reading.problems.push({
          path: [...path, key],
          code: 'no_such_field',
          template: TEMPLATES.extra,
          value: data[key],
        });
      }
    }
  }

  /** The value of a field that has neither data nor a default. A form leaves out an unticked box and an empty list. */
  private fillAbsent({ field, type, optional }: Slot, path: Path, { fromText, problems }: Reading): unknown {
    if (optional || type.nullable || type.kind === 'unknown') {
      return !optional && /\bnull\b/.test(type.text) ? null : undefined;
    }
    if (fromText && (type.kind === 'boolean' || type.kind === 'array')) {
      return type.kind === 'array' ? [] : false;
    }
    const owner = this.target && { field: { owner: this.target, name: field.property } };
    problems.push({
      path: [...path, field.key],
      code: 'missing_field',
      template: TEMPLATES.missing,
      value: undefined,
      ...owner,
    });
    return undefined;
  }

  private construct(values: ReadonlyMap<Slot, unknown>, hasProblems: boolean): Target | undefined {
    const args: unknown[] = [];
    for (const [{ position }, value] of values) {
      if (position !== undefined) {
        args[position] = value;
      }
    }
    try {
      return this.target ? (Reflect.construct(this.target, args) as Target) : {};
    } catch (error) {
      // The constructor did not get what it declares, and the problems say so.
      if (hasProblems) {
        return undefined;
      }
      throw error;
    }
  }

  /** `readonly createdAt = new Date()` is the class's to set. */
  private isFixed(slot: Slot, object: Target | undefined): boolean {
    return slot.readonly && object?.[slot.field.property] !== undefined;
  }

  private assign(object: Target, values: Iterable<[Slot, unknown]>): Target {
    for (const [{ field, type, optional }, value] of values) {
      if (value !== undefined) {
        // In `id = randomUUID()` only a type checker sees the type, and taking any data would break it.
        if (type.text === 'unknown' && !optional && object[field.property] !== undefined) {
          const message = `${this.fields.target.name}.${field.property} cannot be read from data: write out its type, or "any".`;
          throw new SerializerError('unsupported_type', message);
        }
        setOwn<unknown>(object, field.property, value);
      }
    }
    return object;
  }
}
