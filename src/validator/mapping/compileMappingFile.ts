import { entriesOf, loadYaml, locationOf } from '../../config/index.ts';
import type { ClassInfo, Reflector } from '../../reflection/index.ts';
import { didYouMean, isPlainObject } from '../../support/index.ts';
import type { GroupSteps } from '../Constraint.ts';
import { ConstraintCompiler, located, refuse } from './ConstraintCompiler.ts';
import type { CompiledClass, CompiledConstraint } from './loadMappings.ts';

type Table = Record<string, unknown>;

const KEYS = ['properties', 'getters', 'constraints', 'group_sequence', 'group_sequence_provider'];

function mapAt(parent: Table, key: string, expected: string): Table {
  const value = parent[key] ?? {};
  return isPlainObject(value) ? value : refuse(`"${key}" must be a map of ${expected}.`, locationOf(parent, key));
}

function findMember(info: ClassInfo, name: string, section: string): string {
  const capitalized = name.replace(/^./, (first) => first.toUpperCase());
  const getters = section === 'getters' ? ['get', 'is', 'has'].map((prefix) => prefix + capitalized) : [];
  const known = [...info.properties.keys(), ...(section === 'getters' ? info.methods.keys() : [])];
  const member = [...getters, name].find((candidate) => known.includes(candidate));
  if (member === undefined && info.complete) {
    const what =
      section === 'getters' ? `accessor "${name}", and no method ${getters.join(', ')}` : `property "${name}"`;
    refuse(`${info.name} has no ${what}.${didYouMean(name, known)}`);
  }
  return member ?? name;
}

function sequenceOf(info: ClassInfo, config: Table): GroupSteps | 'provided' | undefined {
  const { group_sequence: steps, group_sequence_provider: isProvider = false } = config;
  const location = locationOf(config, steps === undefined ? 'group_sequence_provider' : 'group_sequence');
  if (typeof isProvider !== 'boolean' || (isProvider && steps !== undefined)) {
    refuse('Write either "group_sequence" or "group_sequence_provider: true".', location);
  }
  if (isProvider && !info.properties.has('groupSequence') && !info.methods.has('groupSequence')) {
    refuse(`${info.name} needs an accessor or a method "groupSequence" that gives its groups.`, location);
  }
  if (steps !== undefined && !(Array.isArray(steps) && steps.flat().every((step) => typeof step === 'string'))) {
    refuse(`"group_sequence" must be a list of groups, such as [${info.shortName}, Strict].`, location);
  }
  return isProvider ? 'provided' : (steps as GroupSteps | undefined);
}

async function compileClass(info: ClassInfo, config: Table, compiler: ConstraintCompiler): Promise<CompiledClass> {
  const unknown = Object.keys(config).find((key) => !KEYS.includes(key));
  if (unknown !== undefined) {
    const hint = didYouMean(unknown, KEYS) || ` A class has: ${KEYS.join(', ')}.`;
    refuse(`There is no key "${unknown}".${hint}`, locationOf(config, unknown));
  }
  const members = new Map<string, CompiledConstraint[]>();
  for (const section of ['properties', 'getters']) {
    const lists = mapAt(config, section, 'names to constraints');
    for (const [name, list] of entriesOf(lists)) {
      const location = locationOf(lists, name);
      const member = await located(location, () => findMember(info, name, section));
      members.set(member, [...(members.get(member) ?? []), ...(await compiler.compileList(list, location))]);
    }
  }
  const groupSequence = sequenceOf(info, config);
  return {
    class: info.reference!,
    constraints: await compiler.compileList(config.constraints ?? null, locationOf(config, 'constraints')),
    members: Object.fromEntries(members),
    ...(groupSequence && { groupSequence }),
  };
}

/**
 * @internal Reads a `validation.yml`, checks all that it names, and gives JSON for `loadMappings`.
 * @param names The exports behind the short names of constraints that are not built in.
 */
export async function compileMappingFile(
  file: string,
  reflector: Reflector,
  names: Readonly<Record<string, string>> = {},
): Promise<CompiledClass[]> {
  const classes = loadYaml(file) ?? {};
  if (!isPlainObject(classes)) {
    refuse('Expected a map of class names, such as "App\\Entity\\User:".', locationOf(classes) ?? { file, line: 1 });
  }
  return Array.fromAsync(entriesOf(classes), ([name]) =>
    located(locationOf(classes, name), async () => {
      const info = reflector.reflect(name);
      await reflector.load(info);
      return compileClass(info, mapAt(classes, name, KEYS.join(', ')), new ConstraintCompiler(reflector, names, info));
    }),
  );
}
