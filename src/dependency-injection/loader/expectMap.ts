import { ConfigError } from '../../config/index.ts';
import { isPlainObject, type SourceLocation } from '../../support/index.ts';

/** Returns the value as a map, or says that `name` must be one. */
export function expectMap(value: unknown, name: string, location: SourceLocation | undefined): Record<string, unknown> {
  if (isPlainObject(value)) {
    return value;
  }
  if (value === null || value === undefined || (Array.isArray(value) && value.length === 0)) {
    return {};
  }
  throw new ConfigError('invalid_config', `${name} must be a map of "key: value" lines.`, { location });
}
