import { resolve } from 'node:path';
import { ConfigError, findFile, findFiles, isGlob } from '../../config/index.ts';
import { displayPath, type SourceLocation } from '../../support/index.ts';
import type { ContainerBuilder } from '../ContainerBuilder.ts';
import { ParameterText } from '../values.ts';

interface Folder {
  readonly prefix: string;
  readonly resource: string;
  readonly exclude: readonly string[];
  readonly directory: string;
  readonly location: SourceLocation | undefined;
}

const SOURCE = /(?<!\.d|\.test|\.spec)\.m?[jt]s$/;

/** The names of the concrete classes that a `resource` entry registers. */
export function discoverClasses(container: ContainerBuilder, folder: Folder): string[] {
  const { prefix, directory, location } = folder;
  const fail = (message: string): never => {
    throw new ConfigError('invalid_config', message, { location });
  };
  const pathOf = (written: string): string => {
    const path = String(container.resolveValue(new ParameterText(written, location)));
    return path.startsWith('@') ? (container.options.locateResource?.(path) ?? path) : path;
  };
  const resource = pathOf(folder.resource);
  if (!prefix.endsWith('\\')) {
    fail(`The key of a "resource" entry is the start of the class names, and ends in a backslash. Write ${prefix}\\`);
  }
  if (!isGlob(resource) && findFile(resolve(directory, resource)) === undefined) {
    fail(
      `The resource ${displayPath(resolve(directory, resource))} does not exist. The path is relative to this file.`,
    );
  }
  const excluded = new Set(folder.exclude.flatMap((pattern) => findFiles(pathOf(pattern), directory)));
  const classes = container.resources
    .addGlob(resource, directory)
    .filter((file) => SOURCE.test(file) && !excluded.has(file) && !/[\\/]Resources[\\/](public|views)[\\/]/.test(file))
    .flatMap((file) => container.reflector.reflectFile(file))
    .filter((info) => info.kind === 'class' && !info.abstract);
  const stranger = classes.find((info) => !info.name.startsWith(prefix));
  if (stranger !== undefined) {
    fail(
      `"${prefix}" finds the class ${stranger.name}, whose name starts otherwise. ` +
        'Correct the key, or give the folder a root by overriding classRoots() in the kernel.',
    );
  }
  return classes.map((info) => info.name);
}
