import { globSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { KERNEL_OPTIONS } from '../../bundles/FrameworkBundle/Console/kernelOptions.ts';
import type { CommandDefinition } from '../../src/console/input/CommandDefinition.ts';
import { GLOBAL_OPTIONS } from '../../src/console/input/flags.ts';
import { PROJECT } from './entryPoints.ts';

export const COMMON_OPTIONS = { ...GLOBAL_OPTIONS, ...KERNEL_OPTIONS };

export interface FoundCommand extends CommandDefinition {
  readonly bundle: string;
}

/** The commands of the package's bundles and of the console itself, by name, without the hidden ones. */
export async function findCommands(): Promise<FoundCommand[]> {
  const commands: FoundCommand[] = [];
  for (const file of globSync(['bundles/*/Command/**/*.ts', 'src/console/commands/*.ts'], { cwd: PROJECT })) {
    const bundle = /\w+Bundle/.exec(file)?.[0] ?? 'FrameworkBundle';
    const module = (await import(pathToFileURL(join(PROJECT, file)).href)) as Record<
      string,
      { definition?: CommandDefinition }
    >;
    for (const { definition } of Object.values(module)) {
      if (definition !== undefined && !definition.hidden) {
        commands.push({ ...definition, bundle });
      }
    }
  }
  return commands.sort((left, right) => (left.name < right.name ? -1 : 1));
}
