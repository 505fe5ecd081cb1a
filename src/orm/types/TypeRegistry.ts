import { COLUMN_TYPES, type ColumnShape, type FieldMetadata } from '../../mapping/index.ts';
import { didYouMean } from '../../support/index.ts';
import type { Platform } from '../connection/Platform.ts';
import { describeValue, OrmError } from '../OrmError.ts';
import { type Codec, type Converter, nullSafe, refuse } from './Converter.ts';
import { dateCodec, dateTimeCodec, formatDateTime, intervalCodec, timeCodec } from './dateCodecs.ts';
import { jsonCodec } from './jsonCodec.ts';
import { bigintCodec, booleanCodec, decimalCodec, floatCodec, integerCodec } from './numberCodecs.ts';
import { binaryCodec, guidCodec, simpleArrayCodec, stringCodec } from './textCodecs.ts';
import type { Type } from './Type.ts';

type Shape = ColumnShape & Partial<Pick<FieldMetadata, 'bigintAs' | 'nullable'>>;

/** The built-in and custom column types of one connection. */
export class TypeRegistry {
  private readonly converters = new WeakMap<Shape, Converter>();
  private readonly customTypes: ReadonlyMap<string, Type>;

  constructor(
    private readonly platform: Platform,
    customTypes: Readonly<Record<string, Type>>,
  ) {
    this.customTypes = new Map(Object.entries(customTypes));
  }

  /** The custom type of that name, if there is one. */
  custom(name: string): Type | undefined {
    return this.customTypes.get(name);
  }

  /** The built-in type and the sizes that a column is stored with. */
  storageOf<S extends ColumnShape>(shape: S): S {
    const storedAs = this.customTypes.get(shape.type)?.storedAs;
    if (storedAs === undefined) {
      return shape;
    }
    const hasLength = ['string', 'ascii_string', 'binary'].includes(storedAs.type);
    return {
      ...shape,
      type: storedAs.type,
      length: shape.length ?? storedAs.length ?? (hasLength ? 255 : undefined),
      precision: shape.precision ?? storedAs.precision,
      scale: shape.scale ?? storedAs.scale,
      options: { ...storedAs.options, ...shape.options },
    };
  }

  converter(shape: Shape): Converter {
    let converter = this.converters.get(shape);
    if (converter === undefined) {
      converter = this.createConverter(shape);
      this.converters.set(shape, converter);
    }
    return converter;
  }

  /** The value to bind for a parameter whose type nobody states. */
  infer(value: unknown): unknown {
    if (value instanceof Date) {
      return formatDateTime(value);
    }
    if (value instanceof Uint8Array) {
      return Buffer.from(value);
    }
    switch (typeof value) {
      case 'boolean':
        return this.platform.name === 'postgresql' ? value : Number(value);
      case 'bigint':
        return this.platform.name === 'sqlite' ? value : String(value);
      case 'number':
        return Number.isFinite(value) ? value : refuse('a finite number', value);
      case 'string':
        return value;
    }
    if (value === null) {
      return null;
    }
    throw new OrmError(
      'invalid_parameter',
      `A parameter cannot be ${describeValue(value)}. Pass a string, a number, a boolean, a Date, a Buffer or null.`,
    );
  }

  private createConverter(shape: Shape): Converter {
    const storage = this.storageOf(shape);
    const stored = nullSafe(this.codecOf(storage));
    const type = this.customTypes.get(shape.type);
    if (type !== undefined) {
      const custom = nullSafe({
        toDatabase(value) {
          const converted = type.toDatabase(value);
          return converted === undefined
            ? refuse(`a value of the type "${shape.type}"`, value)
            : stored.toDatabase(converted);
        },
        fromDatabase: (raw) => type.fromDatabase(stored.fromDatabase(raw) as never),
        misfit: stored.misfit,
      });
      return { ...custom, fromStored: (value) => custom.fromDatabase(stored.toDatabase(value)) };
    }
    if (storage.type !== 'simple_array') {
      return stored;
    }
    const fromDatabase = (raw: unknown): unknown => stored.fromDatabase(raw) ?? [];
    return { ...stored, fromDatabase, normalize: (raw) => stored.toDatabase(fromDatabase(raw)) };
  }

  private codecOf(shape: Shape): Codec {
    const platform = this.platform.name;
    switch (shape.type.replace(/_immutable$/, '')) {
      case 'string':
      case 'ascii_string':
        return stringCodec(shape.length, platform, shape.options.fixed);
      case 'text':
        return stringCodec(undefined, platform);
      case 'guid':
        return guidCodec(platform);
      case 'smallint':
        return integerCodec(16, platform);
      case 'integer':
        return integerCodec(32, platform);
      case 'bigint':
        return bigintCodec(shape.bigintAs, platform);
      case 'decimal':
        return decimalCodec(shape, platform);
      case 'float':
        return floatCodec;
      case 'boolean':
        return booleanCodec(platform);
      case 'date':
        return dateCodec;
      case 'time':
        return timeCodec;
      case 'datetime':
        return dateTimeCodec();
      case 'datetimetz':
        return dateTimeCodec(platform === 'postgresql' ? '+0000' : '');
      case 'dateinterval':
        return intervalCodec;
      case 'json':
        return jsonCodec(platform);
      case 'simple_array':
        return simpleArrayCodec(shape.nullable ?? true, platform);
      case 'binary':
        return binaryCodec(shape.length, shape.options.fixed);
      case 'blob':
        return binaryCodec(undefined);
    }
    const hint = didYouMean(shape.type, [...COLUMN_TYPES, ...this.customTypes.keys()]);
    throw new OrmError(
      'unknown_type',
      `The column type "${shape.type}" is unknown.${hint || ' Register it under doctrine.dbal.types.'}`,
    );
  }
}
