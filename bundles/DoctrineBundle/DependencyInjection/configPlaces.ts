import { ConfigError, locationOf } from 'partita/config';
import type { ContainerBuilder } from 'partita/dependency-injection';
import { messageOf, type SourceLocation } from 'partita/support';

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

/** The full name of a class that config names at `path`, which must extend an export of `partita/orm`. */
export function subclassAt(container: ContainerBuilder, path: readonly string[], name: string, base: string): string {
  let info;
  try {
    info = container.reflector.reflect(name);
  } catch (error) {
    throw configError(container, path, messageOf(error));
  }
  if (!container.reflector.isSubtype(info, `partita/orm#${base}`)) {
    throw configError(container, path, `${name} must extend ${base} from "partita/orm".`);
  }
  return info.name;
}
