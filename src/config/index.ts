export { CompiledCache } from './cache/CompiledCache.ts';
export { ResourceSet, type ResourceStamps } from './cache/ResourceSet.ts';
export { ConfigError, type ConfigErrorCode } from './ConfigError.ts';
export { loadEnvFiles, parseDotEnv } from './formats/dotEnv.ts';
export { loadConfigFile } from './formats/loadConfigFile.ts';
export { decodeText, readText } from './formats/text.ts';
export { loadXml, parseXml, type XmlElement } from './formats/xml.ts';
export { dumpYaml, loadYaml, parseYaml } from './formats/yaml.ts';
export { findFile, findFiles, isGlob } from './findFiles.ts';
export { entriesOf, locationOf, mapLocated } from './locations.ts';
export {
  dynamic,
  envPlaceholder,
  type EnvPlaceholder,
  hasEnvPlaceholder,
  revealEnvPlaceholders,
  splitEnvPlaceholders,
} from './schema/envPlaceholders.ts';
export { mergeConfigs } from './schema/mergeConfigs.ts';
export { validateConfig } from './schema/validateConfig.ts';
export { TaggedValue } from './TaggedValue.ts';
