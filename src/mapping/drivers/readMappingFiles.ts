import { entriesOf, findFiles, loadYaml, locationOf } from '../../config/index.ts';
import { isPlainObject, type SourceLocation } from '../../support/index.ts';
import { MappingError } from '../MappingError.ts';
import { tidyYaml } from './tidyYaml.ts';
import { XmlDriver } from './XmlDriver.ts';

/** A class's entry of a mapping file, in the keys of YAML. It is not checked yet. */
export interface MappingEntry {
  readonly target: string;
  readonly definition: unknown;
  readonly location: SourceLocation;
}

export const MAPPING_FILES = { yml: /\.(orm|dcm)\.ya?ml$/i, xml: /\.(orm|dcm)\.xml$/i };

export function readYamlEntries(file: string): MappingEntry[] {
  const document = loadYaml(file);
  if (!isPlainObject(document)) {
    const problem = 'A mapping file must be a map from class names to their mappings.';
    throw new MappingError('invalid_mapping', problem, { location: { file } });
  }
  return entriesOf(document).map(([target, definition]) => {
    tidyYaml(definition);
    return { target, definition, location: locationOf(document, target) ?? { file } };
  });
}

/** The entries of the YAML or XML files in a folder. Their classes need not exist. */
export function readMappingFiles(format: 'yml' | 'xml', directory: string): MappingEntry[] {
  return findFiles('.', directory)
    .filter((file) => MAPPING_FILES[format].test(file))
    .flatMap((file) => (format === 'yml' ? readYamlEntries(file) : new XmlDriver().read(file)));
}
