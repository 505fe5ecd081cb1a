import { isPlainObject, isThenable, messageOf, setOwn } from '../../support/index.ts';
import type { Classes, KnownClass } from '../Classes.ts';
import { type ClassFields, type Field, OPT_IN } from '../ClassFields.ts';
import type { SerializeOptions } from '../options.ts';
import { formatPath, SerializerError, type SerializerErrorCode } from '../SerializerError.ts';
import { LOAD, notReady, type Waiting } from './Waiting.ts';

const DEEPEST = 500;
const MOST_OBJECTS = 1_000_000;

type Plain = Record<string, unknown>;

/** One pass over a value, which gives plain data. With `waiting`, what is not loaded is noted there and left out. */
export class Normalization {
  private readonly groups: readonly string[];
  private readonly path: Array<string | number> = [];
  private readonly ancestors = new Set<object>();
  private readonly followed = new Map<string, number>();
  /** What `fields()` gave a normalizer, which needs no second pass. */
  private readonly finished = new WeakSet<object>();
  private depth = 0;
  private objects = 0;

  constructor(
    private readonly classes: Classes,
    private readonly options: SerializeOptions,
    private readonly waiting?: Waiting,
  ) {
    this.groups = [options.groups ?? []].flat();
  }

  run(value: unknown): unknown {
    return this.guarded(() => this.normalize(value));
  }

  private normalize(value: unknown): unknown {
    if (typeof value !== 'object' || value === null || this.finished.has(value)) {
      const isSkipped = typeof value === 'function' || typeof value === 'symbol';
      return typeof value === 'bigint' ? String(value) : isSkipped ? undefined : value;
    }
    if (this.ancestors.has(value)) {
      return this.breakCycle(value);
    }
    if (this.ancestors.size >= DEEPEST) {
      this.fail('limit_exceeded', `the data nests more than ${DEEPEST} deep. Limit it with @MaxDepth() or maxDepth.`);
    }
    this.ancestors.add(value);
    try {
      return this.normalizeObject(value);
    } finally {
      this.ancestors.delete(value);
    }
  }

  private normalizeObject(value: object): unknown {
    if (Array.isArray(value)) {
      return this.list(value);
    }
    if (isPlainObject(value)) {
      return typeof value.toJSON === 'function' ? this.normalize(value.toJSON()) : this.map(Object.entries(value));
    }
    const known = this.classes.of(value);
    if (known.normalizer !== undefined) {
      return this.normalize(
        known.normalizer.normalize!(value, { options: this.options, fields: () => this.finish(value, known) }),
      );
    }
    if (known.fields.decorated.size === 0 && !usesOptInJson(value)) {
      const converted = this.convert(value);
      if (converted !== value) {
        return converted;
      }
    }
    return this.depth >= (this.options.maxDepth ?? Infinity)
      ? (this.idOf(value) ?? null)
      : this.fields(value, known.fields);
  }

  /** The form of a value that has one of its own, or else the value. */
  private convert(value: object): unknown {
    const load: unknown = Reflect.get(value, LOAD);
    if (typeof load === 'function') {
      throw notReady('It is not loaded.', () => load.call(value));
    }
    if (value instanceof Uint8Array) {
      return Buffer.from(value).toString('base64');
    }
    if ('toJSON' in value && typeof value.toJSON === 'function') {
      const json: unknown = value.toJSON();
      return json === value ? value : this.normalize(json);
    }
    if (value instanceof Map) {
      return this.map(Array.from(value, ([key, item]) => [this.keyOf(key), item]));
    }
    if (isThenable(value)) {
      this.fail('unsupported_value', 'it is a promise. Await it first.');
    }
    if (value instanceof String || value instanceof Number || value instanceof Boolean) {
      return value.valueOf();
    }
    const isIterable = Symbol.iterator in value || Symbol.asyncIterator in value;
    return isIterable ? this.list(this.itemsOf(value)) : value;
  }

  /** An iterator gives its items only once, and there may be several passes. */
  private itemsOf(value: object): unknown[] {
    const { waiting } = this;
    const kept = waiting?.find(value, Symbol.iterator);
    if (kept === undefined && !(Symbol.iterator in value)) {
      throw notReady('Its items have not been fetched.', async () => {
        if (!waiting?.find(value, Symbol.iterator)) {
          waiting?.keep(value, Symbol.iterator, await Array.fromAsync(value as AsyncIterable<unknown>));
        }
      });
    }
    const items = (kept?.value ?? [...(value as Iterable<unknown>)]) as unknown[];
    waiting?.keep(value, Symbol.iterator, items);
    return items;
  }

  private keyOf(key: unknown): string {
    if (typeof key === 'object' || typeof key === 'function') {
      this.fail('unsupported_value', 'it is a Map whose keys are objects. Turn it into a list of pairs.');
    }
    return String(key);
  }

  private list(items: readonly unknown[]): unknown[] {
    return Array.from(items, (item, position) => this.below(position, () => item) ?? null);
  }

  private map(entries: Array<[string, unknown]>): Plain {
    const result: Plain = {};
    for (const [key, item] of entries) {
      const value = this.below(key, () => item);
      if (value !== undefined) {
        setOwn<unknown>(result, key, value);
      }
    }
    return result;
  }

  private finish(object: object, { fields }: KnownClass): Plain {
    const before = this.waiting?.pending.length;
    const result = this.fields(object, fields);
    if (this.waiting?.pending.length !== before) {
      throw notReady('The normalizer must not see them half loaded.', () => undefined);
    }
    for (const value of Object.values(result)) {
      if (typeof value === 'object' && value !== null) {
        this.finished.add(value);
      }
    }
    return result;
  }

  private fields(object: object, fields: ClassFields): Plain {
    if (++this.objects > MOST_OBJECTS) {
      this.fail(
        'limit_exceeded',
        `there are over ${MOST_OBJECTS} objects. Limit the relations with groups or @MaxDepth().`,
      );
    }
    const { decorated } = fields;
    const names = fields.isOpen(this.groups)
      ? new Set([...Object.keys(object), ...decorated.keys()])
      : decorated.keys();
    const result: Plain = {};
    this.depth++;
    try {
      for (const name of names) {
        const field = fields.fieldOf(name);
        const isShown = fields.shows(field, this.groups) && !this.options.ignore?.includes(name);
        const value = isShown ? this.follow(object, field) : undefined;
        if (value !== undefined && !(value === null && this.options.skipNull)) {
          setOwn<unknown>(result, field.key, value);
        }
      }
    } finally {
      this.depth--;
    }
    return result;
  }

  private follow(object: object, { property, key, maxDepth }: Field): unknown {
    const read = (): unknown => this.read(object, property);
    if (maxDepth === Infinity) {
      return this.below(key, read);
    }
    const times = this.followed.get(property) ?? 0;
    this.followed.set(property, times + 1);
    const value = times < maxDepth ? this.below(key, read) : undefined;
    this.followed.set(property, times);
    return value;
  }

  private read(object: object, property: string): unknown {
    const kept = this.waiting?.find(object, property);
    if (kept !== undefined) {
      return kept.value;
    }
    const member: unknown = Reflect.get(object, property);
    const value: unknown =
      typeof member === 'function' && !Object.hasOwn(object, property) ? member.call(object) : member;
    if (!isThenable(value)) {
      return value;
    }
    const arrival = Promise.resolve(value).then((result) => this.waiting?.keep(object, property, result));
    // It may fail before anything waits for it, or without that.
    arrival.catch(() => undefined);
    throw notReady('It is a promise.', () => arrival.catch((error: unknown) => loadFor(error)));
  }

  private below(step: string | number, read: () => unknown): unknown {
    this.path.push(step);
    const value = this.guarded(() => this.normalize(read()));
    this.path.pop();
    return value;
  }

  private guarded(work: () => unknown): unknown {
    try {
      return work();
    } catch (cause) {
      const load: unknown = Reflect.get(Object(cause), LOAD);
      if (typeof load !== 'function') {
        throw cause;
      }
      if (this.waiting === undefined) {
        const fix = 'Load it first, or let the serializer do so: return it from the action, or await serializeAsync().';
        this.fail('not_loaded', `${messageOf(cause)} ${fix}`);
      }
      this.waiting.pending.push(() => loadFor(cause));
      return undefined;
    }
  }

  private breakCycle(object: object): unknown {
    const stand = this.options.onCycle ? this.normalize(this.options.onCycle(object)) : this.idOf(object);
    if (stand === undefined && !this.options.onCycle) {
      this.fail(
        'circular_reference',
        'it is inside itself, and shows no id to stand for it. Use groups, @Ignore() or onCycle.',
      );
    }
    return stand;
  }

  /** An id that is not shown stays hidden here too. */
  private idOf(object: object): unknown {
    const { fields } = this.classes.of(object);
    const id: unknown = fields.shows(fields.fieldOf('id'), this.groups) ? Reflect.get(object, 'id') : undefined;
    return typeof id === 'object' ? undefined : this.normalize(id);
  }

  private fail(code: SerializerErrorCode, problem: string): never {
    const place = formatPath(this.path.slice(0, 20));
    throw new SerializerError(code, `Cannot serialize ${place ? `"${place}"` : 'the value'}: ${problem}`);
  }
}

/** Loads what an error complains of, or throws it on. */
function loadFor(error: unknown): unknown {
  const load: unknown = Reflect.get(Object(error), LOAD);
  if (typeof load !== 'function') {
    throw error;
  }
  return load.call(error);
}

/** Whether it is an entity without a `toJSON` of its own. */
function usesOptInJson(value: object): boolean {
  return OPT_IN in value && OPT_IN in Object((value as { toJSON?: unknown }).toJSON);
}
