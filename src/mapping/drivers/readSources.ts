import type { ResourceSet } from '../../config/index.ts';
import type { Class } from '../../reflection/index.ts';
import { importModule, isPlainObject } from '../../support/index.ts';
import type { DefinedMapping } from '../definition/defineMapping.ts';
import type { ClassFinder } from '../factory/ClassFinder.ts';
import { MappingError } from '../MappingError.ts';
import type { DeclaredClass } from './DeclaredClass.ts';
import { readDecorators } from './readDecorators.ts';
import { readDefinition } from './readDefinition.ts';
import { MAPPING_FILES, readYamlEntries } from './readMappingFiles.ts';
import { XmlDriver } from './XmlDriver.ts';

export type MappingFormat = 'attribute' | 'yml' | 'xml' | 'ts';

/** Where mappings are: a folder in one format, decorated classes, or the results of `defineMapping()`. */
export type MappingSource =
  | { readonly type: MappingFormat; readonly directory: string }
  | { readonly classes: readonly Class[] }
  | { readonly definitions: readonly DefinedMapping[] };

type Driver = (file: string, classes: ClassFinder) => AsyncIterable<DeclaredClass | undefined>;

function invalidFile(file: string, expected: string): MappingError {
  return new MappingError('invalid_mapping', `A mapping file must ${expected}.`, { location: { file } });
}

async function* readClasses(file: string, classes: ClassFinder): AsyncIterable<DeclaredClass | undefined> {
  for (const info of classes.reflector.reflectFile(file).filter(({ kind }) => kind === 'class')) {
    yield readDecorators(info, await classes.load(info, info.location), classes);
  }
}

async function* readYaml(file: string, classes: ClassFinder): AsyncIterable<DeclaredClass> {
  for (const entry of readYamlEntries(file)) {
    yield readDefinition(entry, entry.location, classes);
  }
}

async function* readXml(file: string, classes: ClassFinder): AsyncIterable<DeclaredClass> {
  const driver = new XmlDriver();
  for (const entry of driver.read(file)) {
    yield readDefinition(entry, entry.location, classes, driver.locate);
  }
}

async function* readModule(file: string, classes: ClassFinder): AsyncIterable<DeclaredClass> {
  for (const defined of [(await importModule(file)).default].flat()) {
    if (!isPlainObject(defined) || !('definition' in defined)) {
      throw invalidFile(file, 'have defineMapping(...), or a list of those, as its default export');
    }
    yield readDefinition(defined as unknown as DefinedMapping, { file }, classes);
  }
}

const DRIVERS: Record<MappingFormat, { readonly files: RegExp; readonly read: Driver }> = {
  attribute: { files: /(?<!\.(d|orm|test|spec))\.m?[jt]s$/, read: readClasses },
  yml: { files: MAPPING_FILES.yml, read: readYaml },
  xml: { files: MAPPING_FILES.xml, read: readXml },
  ts: { files: /\.orm\.m?[jt]s$/, read: readModule },
};

async function* readSource(
  source: MappingSource,
  classes: ClassFinder,
  resources: ResourceSet,
): AsyncIterable<DeclaredClass | undefined> {
  if ('classes' in source) {
    for (const target of source.classes) {
      yield readDecorators(classes.find(target, {}), target, classes);
    }
  } else if ('definitions' in source) {
    for (const defined of source.definitions) {
      yield readDefinition(defined, classes.find(defined.target, {}).location, classes);
    }
  } else {
    const { files, read } = DRIVERS[source.type];
    for (const file of resources.addGlob('.', source.directory).filter((file) => files.test(file))) {
      resources.addFile(file);
      yield* read(file, classes);
    }
  }
}

/** What every source declares, in the order of the sources and of their file names. */
export async function readSources(
  sources: readonly MappingSource[],
  classes: ClassFinder,
  resources: ResourceSet,
): Promise<DeclaredClass[]> {
  const found: Array<DeclaredClass | undefined> = [];
  for (const source of sources) {
    found.push(...(await Array.fromAsync(readSource(source, classes, resources))));
  }
  return found.filter((declared) => declared !== undefined);
}
