import { PartitaError } from '../support/index.ts';

export type SerializerErrorCode =
  | 'circular_reference'
  | 'limit_exceeded'
  | 'not_loaded'
  | 'unsupported_value'
  | 'unsupported_type'
  | 'invalid_mapping';

/** A value cannot be written as JSON, or a class cannot be read from it. */
export class SerializerError extends PartitaError<SerializerErrorCode> {}

export type Path = ReadonlyArray<string | number>;

/** `items[0].author` */
export function formatPath(path: Path): string {
  return path
    .map((step, position) => (typeof step === 'number' ? `[${step}]` : `${position ? '.' : ''}${step}`))
    .join('');
}
