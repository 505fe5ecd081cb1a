import { importModule } from '../../support/index.ts';
import { ConfigError } from '../ConfigError.ts';
import { locate } from '../locations.ts';
import { loadYaml } from './yaml.ts';

function locateAll(value: unknown, file: string, seen: Set<object>): void {
  if (typeof value === 'object' && value !== null && !seen.has(value)) {
    seen.add(value);
    locate(value, { file });
    Object.values(value).forEach((child) => locateAll(child, file, seen));
  }
}

/**
 * Loads config from YAML or JSON, or from a TypeScript or JavaScript module whose default export is the same
 * data, or a function that gets `context` and returns it.
 */
export async function loadConfigFile(file: string, context: unknown): Promise<unknown> {
  if (/\.(ya?ml|json)$/i.test(file)) {
    return loadYaml(file);
  }
  if (!/\.m?[jt]s$/.test(file)) {
    throw new ConfigError('invalid_config', 'A config file ends in .yml, .yaml, .json, .ts or .js.', {
      location: { file },
    });
  }
  const { default: exported } = await importModule(file);
  if (exported === undefined) {
    throw new ConfigError('invalid_config', 'The module has no default export. Write "export default { ... }".', {
      location: { file },
    });
  }
  const config: unknown = typeof exported === 'function' ? await exported(context) : exported;
  locateAll(config, file, new Set());
  return config;
}
