import type { ColumnShape, ColumnTypeName } from '../../mapping/index.ts';
import type { Platform } from '../connection/Platform.ts';

/** The built-in type that holds a custom one, with the sizes that apply unless the mapping states others. */
export interface StorageType extends Partial<Omit<ColumnShape, 'type'>> {
  readonly type: ColumnTypeName;
}

/** A custom column type. Neither method ever sees null. */
export abstract class Type<T = unknown> {
  abstract readonly storedAs: StorageType;

  /** Turns a property's value into a value of the `storedAs` type. */
  abstract toDatabase(value: T): unknown;

  /** Turns a value of the `storedAs` type into the property's value. */
  abstract fromDatabase(value: never): T;

  /** The column's SQL type, where that of `storedAs` will not do. */
  declaration?(column: ColumnShape, platform: Platform): string | undefined;
}
