import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type ContainerBuilder, param } from 'partita/dependency-injection';
import { ResourceLocator } from 'partita/http-kernel';
import { loadRoutes } from 'partita/routing';
import type { OptionDefinition } from '../../src/console/input/CommandDefinition.ts';
import { flagsOf, toKebabCase } from '../../src/console/input/flags.ts';
import { PROJECT } from './entryPoints.ts';
import { COMMON_OPTIONS, findCommands } from './findCommands.ts';
import { findConfigKeys } from './findConfigKeys.ts';
import { inspectBundles } from './inspectBundles.ts';

const linesOf = (lines: Iterable<string>): string => [...lines].map((line) => `${line}\n`).join('');

function readAll(patterns: string[], exclude: string[] = []): string {
  return globSync(patterns, { cwd: PROJECT, exclude })
    .map((file) => readFileSync(join(PROJECT, file), 'utf8'))
    .join('\n\n');
}

function describeParameter(
  label: string,
  { description: _description, short: _short, ...rules }: OptionDefinition,
): string {
  const facts = Object.entries(rules).map(([key, value]) => `${key}=${JSON.stringify(value)}`);
  return `  ${[label, ...facts.sort()].join(' ')}`;
}

async function listCommands(): Promise<string> {
  const commands = [{ name: '(every command)', options: COMMON_OPTIONS }, ...(await findCommands())];
  return linesOf(
    commands.flatMap((command) => [
      [command.name, ...(('aliases' in command && command.aliases) || [])].join(', '),
      ...Object.entries(('arguments' in command && command.arguments) || {}).map(([key, argument]) =>
        describeParameter(`<${toKebabCase(key)}>`, argument),
      ),
      ...Object.entries<OptionDefinition>(command.options ?? {})
        .map(([key, option]) => describeParameter(flagsOf(key, option).join(', '), option))
        .sort(),
    ]),
  );
}

async function listConfigKeys(): Promise<string> {
  const lines = (await findConfigKeys()).map(
    ({ path, node, fallback }) => `${path.join('.')}: ${node.accepts.join(' | ')}${fallback ? ` = ${fallback}` : ''}`,
  );
  return linesOf(lines.sort());
}

/** Of the services, tags and parameters that the container has, those that the manual names. */
async function listContainer(container: ContainerBuilder): Promise<Record<string, string>> {
  const paragraphs = readAll(['docs/*.md', 'bundles/*/README.md'], ['docs/*-reference.md']).split('\n\n');
  const wordsOf = (texts: string[], pattern: RegExp): Set<string> =>
    new Set(texts.flatMap((text) => [...text.matchAll(pattern)].map((match) => match.findLast(Boolean)!)));
  const quoted = wordsOf(paragraphs, /`([\w.]+)`|get(?:<\w+>)?\('([\w.]+)'\)/g);
  const nearTag = wordsOf(
    paragraphs.filter((text) => /\btags?\b/i.test(text)),
    /`(\w+[._][\w.]+)`|name: ([\w.]+)/g,
  );

  const sources = readAll(['bundles/**/*.{ts,yml}']);
  const tags = wordsOf(
    [sources],
    /(?:addTag|findTagged|taggedIterator|taggedLocator)\(\s*'([\w.]+)'|TAG = '(\w+\.[\w.]+)'/g,
  );
  const findTagged = container.findTagged.bind(container);
  // Some passes compute the names that they ask for.
  container.findTagged = (tag) => {
    tags.add(tag);
    return findTagged(tag);
  };
  let services: string[] = [];
  container.addCompilerPass(() => {
    services = [...container.definitions, ...container.aliases]
      .filter(([id, service]) => /^[a-z_.]+$/.test(id) && quoted.has(id) && (service.public || !tags.has(id)))
      .map(([id, service]) => `${id}${service.public ? ' (public)' : ''}`);
  }, -Infinity);
  await container.compile();

  return {
    services: linesOf(services.sort()),
    tags: linesOf([...tags].filter((tag) => nearTag.has(tag)).sort()),
    parameters: linesOf(
      [...quoted].filter((name) => name.startsWith('kernel.') && container.hasParameter(name)).sort(),
    ),
  };
}

async function listRoutes(container: ContainerBuilder): Promise<string> {
  const locator = ResourceLocator.of(container);
  const lines: string[] = [];
  for (const file of globSync('bundles/*/Resources/config/routing*.yml', { cwd: PROJECT }).sort()) {
    const resource = `@${file.replaceAll('\\', '/').slice('bundles/'.length)}`;
    const { routes } = await loadRoutes(resource, {
      reflector: container.reflector,
      locateResource: (name) => locator.locateAll(name),
      resolveParameters: (text) => container.resolveValue(param(text)),
    });
    lines.push(resource, ...routes.map(({ name, methods, path }) => `  ${name} ${methods.join('|') || 'ANY'} ${path}`));
  }
  return linesOf(lines);
}

/** What is promised besides the exports, by its kind. */
export async function listNames(): Promise<Record<string, string>> {
  return {
    commands: await listCommands(),
    config: await listConfigKeys(),
    routes: await inspectBundles('all', listRoutes),
    ...(await inspectBundles('wiring', listContainer)),
  };
}
