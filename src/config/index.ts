export { CompiledCache } from './cache/CompiledCache.ts';
export { ResourceSet } from './cache/ResourceSet.ts';
export { ConfigError } from './ConfigError.ts';
export { dynamic } from './schema/envPlaceholders.ts';

/** @internal */
export type { ResourceStamps } from './cache/ResourceSet.ts';
/** @internal */
export { findFile, findFiles, isGlob } from './findFiles.ts';
/** @internal */
export { loadEnvFiles, parseDotEnv } from './formats/dotEnv.ts';
/** @internal */
export { loadConfigFile } from './formats/loadConfigFile.ts';
/** @internal */
export { decodeText, readText } from './formats/text.ts';
/** @internal */
export { loadXml, parseXml, type XmlElement } from './formats/xml.ts';
/** @internal */
export { dumpYaml, loadYaml, parseYaml } from './formats/yaml.ts';
/** @internal */
export { entriesOf, locationOf, mapLocated } from './locations.ts';
/** @internal */
export {
  envPlaceholder,
  hasEnvPlaceholder,
  revealEnvPlaceholders,
  splitEnvPlaceholders,
} from './schema/envPlaceholders.ts';
/** @internal */
export { mergeConfigs } from './schema/mergeConfigs.ts';
/** @internal */
export { validateConfig } from './schema/validateConfig.ts';
/** @internal */
export { TaggedValue } from './TaggedValue.ts';
