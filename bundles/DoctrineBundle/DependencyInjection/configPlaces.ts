import { ConfigError, locationOf } from 'partita/config';
import type { ContainerBuilder } from 'partita/dependency-injection';
import type { SourceLocation } from 'partita/support';

function contains(value: unknown, [key, ...rest]: readonly string[]): boolean {
  const isMap = typeof value === 'object' && value !== null;
  return key === undefined || (isMap && Object.hasOwn(value, key) && contains(Reflect.get(value, key), rest));
}

/** Where a key of the `doctrine` config is written last, in its long or its short form. */
export function placeOf(container: ContainerBuilder, ...path: string[]): SourceLocation | undefined {
  const files = container.getExtensionConfig('doctrine');
  const forms = /^(connections|entity_managers)$/.test(path[1] ?? '') ? [path, path.toSpliced(1, 2)] : [path];
  const found = forms.map((form) => ({ form, file: files.findLast((file) => contains(file, form)) }));
  const { form, file } = found.find((one) => one.file !== undefined) ?? { form: path, file: files.at(-1) };
  return locationOf(file, ...form);
}

/** An error in the `doctrine` config that its schema cannot see. */
export function configError(container: ContainerBuilder, path: readonly string[], problem: string): ConfigError {
  const location = placeOf(container, ...path);
  return new ConfigError('invalid_config', `doctrine.${path.join('.')}: ${problem}`, { location });
}
