import { BadRequestHttpError } from '../http-foundation/index.ts';
import type { Class, TypeInfo } from '../reflection/index.ts';
import { andThen, type MaybePromise, messageOf, snakeCase } from '../support/index.ts';
import { Classes } from './Classes.ts';
import { InvalidDataError } from './InvalidDataError.ts';
import type { DeserializeOptions, NormalizerInterface, SerializeOptions } from './options.ts';
import { listReader } from './reading/containers.ts';
import { DeclaredTypes, type DeclaredTypesOptions } from './reading/DeclaredTypes.ts';
import { ReaderFactory } from './reading/ReaderFactory.ts';
import type { DataProblem, Reader, Reading } from './reading/Reading.ts';
import { serializedPaths } from './serializedPaths.ts';
import { type Path, SerializerError } from './SerializerError.ts';
import { isPlainData } from './writing/isPlainData.ts';
import { Normalization } from './writing/Normalization.ts';
import { Waiting } from './writing/Waiting.ts';

const MOST_PASSES = 500;
const NO_OPTIONS = {};

export interface SerializerOptions {
  /** The first that supports a class is used. */
  normalizers?: readonly NormalizerInterface[] | undefined;
  /** How the properties of classes are spelled in JSON. By default as they are. */
  naming?: 'snake_case' | undefined;
  /** Where to read declared types from. By default the current folder, without a cache. */
  types?: DeclaredTypesOptions | undefined;
}

/** A value, which is complete only when there are no problems. */
interface Outcome {
  readonly value: unknown;
  readonly problems: DataProblem[];
}

function stringify(data: unknown): string {
  return JSON.stringify(data) ?? 'null';
}

async function read(reader: Reader, data: unknown, options: DeserializeOptions): Promise<Outcome> {
  const { groups = [], fromText = false, allowExtraFields = true } = options;
  const settings = { groups: [groups].flat(), fromText, allowExtraFields };
  const reading: Reading = { ...settings, problems: [], attempts: new Map(), changes: [] };
  const value = await reader(data, [], reading, options.into);
  for (const change of reading.problems.length === 0 ? reading.changes : []) {
    change();
  }
  return { value, problems: reading.problems };
}

/** Writes objects as JSON and reads them back, by the decorators and the declared types of their classes. */
export class Serializer {
  private readonly classes: Classes;
  private readonly types: DeclaredTypes;
  private readonly readers = new WeakMap<Class, Promise<Reader>>();
  private readonly hasPlainDates: boolean;

  constructor({ normalizers = [], naming, types = { projectDir: process.cwd() } }: SerializerOptions = {}) {
    this.classes = new Classes(normalizers, naming === 'snake_case' ? snakeCase : (property) => property);
    this.types = new DeclaredTypes(types);
    this.hasPlainDates = this.classes.get(Date).normalizer === undefined;
  }

  /** JSON text. A relation that is shown must be loaded. */
  serialize(value: unknown, options?: SerializeOptions): string {
    return stringify(isPlainData(value, this.hasPlainDates) ? value : this.normalize(value, options));
  }

  /** Like `serialize`, but loads relations and runs paginators. It gives a promise only when it has to wait. */
  serializeAsync(value: unknown, options?: SerializeOptions): MaybePromise<string> {
    return isPlainData(value, this.hasPlainDates)
      ? stringify(value)
      : andThen(this.normalizeLoading(value, options ?? NO_OPTIONS, new Waiting(), 1), stringify);
  }

  /** The plain data that `serialize` writes. */
  normalize(value: unknown, options: SerializeOptions = NO_OPTIONS): unknown {
    return new Normalization(this.classes, options).run(value);
  }

  /** An instance from JSON text; with `[Class]`, a list of them. Data that does not fit is an `InvalidDataError`. */
  deserialize<T extends object>(json: string, target: Class<T>, options?: DeserializeOptions<T>): Promise<T>;
  deserialize<T extends object>(
    json: string,
    target: readonly [Class<T>],
    options?: DeserializeOptions<never>,
  ): Promise<T[]>;
  async deserialize(json: string, target: Class | readonly [Class], options?: DeserializeOptions): Promise<unknown> {
    let data: unknown;
    try {
      data = JSON.parse(json.replace(/^\uFEFF/, ''));
    } catch (cause) {
      throw new BadRequestHttpError(`The text is not JSON: ${messageOf(cause)}`, { cause });
    }
    return this.denormalize(data, target as Class, options);
  }

  /** `deserialize` for data that is parsed already. */
  denormalize<T extends object>(data: unknown, target: Class<T>, options?: DeserializeOptions<T>): Promise<T>;
  denormalize<T extends object>(
    data: unknown,
    target: readonly [Class<T>],
    options?: DeserializeOptions<never>,
  ): Promise<T[]>;
  async denormalize(
    data: unknown,
    target: Class | readonly [Class],
    options: DeserializeOptions = {},
  ): Promise<unknown> {
    const element = typeof target === 'function' ? target : target[0];
    if (!this.readers.has(element)) {
      this.readers.set(element, new ReaderFactory(this.classes, this.types).readerOf(element));
    }
    const reader = await this.readers.get(element)!;
    const { value, problems } = await read(element === target ? reader : listReader(reader), data, options);
    if (problems.length > 0) {
      throw new InvalidDataError(problems);
    }
    return value;
  }

  /** @internal Reads any declared type, and reports problems in place of throwing them. */
  async readerOf(type: TypeInfo): Promise<(data: unknown, options: DeserializeOptions) => Promise<Outcome>> {
    const reader = await new ReaderFactory(this.classes, this.types).readerOf(type);
    return (data, options) => read(reader, data, options);
  }

  /** @internal Gives paths of properties below `root` the names that JSON has for them. */
  pathsIn(root: unknown): (path: Path) => Path {
    return serializedPaths(root, this.classes);
  }

  /** Each pass finds all that is missing at one level, so the ORM can load it together. */
  private normalizeLoading(value: unknown, options: SerializeOptions, waiting: Waiting, pass: number): unknown {
    const data = new Normalization(this.classes, options, waiting).run(value);
    const loads = waiting.pending.splice(0);
    if (loads.length > 0 && pass === MOST_PASSES) {
      const message = `The value still has relations to load after ${MOST_PASSES} rounds. Limit them with groups or @MaxDepth().`;
      throw new SerializerError('limit_exceeded', message);
    }
    return loads.length === 0
      ? data
      : Array.fromAsync(loads, (load) => load()).then(() => this.normalizeLoading(value, options, waiting, pass + 1));
  }
}
