import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Container, ContainerBuilder, ServiceLocator } from 'partita/dependency-injection';
import { PartitaError } from 'partita/support';
import { Probe, records } from '../fixtures/container/Probe.ts';

const KINDS = [
  'parameter_not_found',
  'circular_parameter',
  'service_not_found',
  'circular_service',
  'env_not_found',
  'import_not_found',
  'circular_import',
];

async function describe(value, seen) {
  if (value instanceof Probe) {
    const probe = value.self();
    if (seen.includes(probe)) {
      return { $ref: seen.indexOf(probe) };
    }
    seen.push(probe);
    const properties = Object.fromEntries(Object.entries(probe).sort(([left], [right]) => (left < right ? -1 : 1)));
    return { $probe: await describe({ ...records.get(probe), properties }, seen) };
  }
  if (typeof value !== 'object' || value === null) {
    return value;
  }
  if (value instanceof Container) {
    return '(the container)';
  }
  const entries =
    value instanceof ServiceLocator
      ? value.keys.map((key) => [key, value.get(key)])
      : value instanceof Map
        ? [...value]
        : Object.entries(value);
  const described = [];
  for (const [key, entry] of entries) {
    described.push([key, await describe(await entry, seen)]);
  }
  return described.every(([key], position) => key === String(position))
    ? described.map(([, entry]) => entry)
    : Object.fromEntries(described);
}

export async function run({ yaml, files = {}, env = {}, service, parameter }) {
  const projectDir = mkdtempSync(join(tmpdir(), 'container-'));
  try {
    for (const [path, text] of Object.entries({ ...files, 'services.yml': yaml })) {
      mkdirSync(dirname(join(projectDir, path)), { recursive: true });
      writeFileSync(join(projectDir, path), text);
    }
    const builder = new ContainerBuilder({
      projectDir,
      roots: { '': join(import.meta.dirname, '../fixtures/container') },
    });
    await builder.load('services.yml');
    const container = new Container(await builder.compile(), env);
    const value = service === undefined ? container.getParameter(parameter) : await container.get(service);
    return { value: await describe(value, []) };
  } catch (error) {
    if (!(error instanceof PartitaError)) {
      throw error;
    }
    return { error: KINDS.includes(error.code) ? error.code : 'invalid' };
  } finally {
    rmSync(projectDir, { recursive: true });
  }
}
