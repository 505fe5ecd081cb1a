import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ContainerBuilder } from 'partita/dependency-injection';

/** What keeps applications apart on one server. It is the same on every machine, which a path would not be. */
export function defaultSeed(container: ContainerBuilder): string {
  const file = join(container.projectDir, 'package.json');
  const { name = 'app' } = existsSync(file)
    ? (JSON.parse(readFileSync(file, 'utf8').trimStart()) as { name?: string })
    : {};
  return `${name}.${container.getParameter<string>('kernel.environment')}`;
}

/** `blog.cache` is the argument `blogCache`. */
export function argumentNameOf(id: string): string {
  return id.replace(/[._-]+(\w?)/g, (_match, letter: string) => letter.toUpperCase());
}
