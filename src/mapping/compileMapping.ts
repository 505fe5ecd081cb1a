import type { ResourceSet } from '../config/index.ts';
import type { Class, Reflector } from '../reflection/index.ts';
import type { SourceLocation } from '../support/index.ts';
import type { MappingEntry } from './drivers/readMappingFiles.ts';
import type { MappingSource } from './drivers/readSources.ts';
import type { LoadClassMetadataListenerInterface } from './LoadClassMetadataEvent.ts';
import type { CompiledMapping } from './metadata/ClassMetadata.ts';
import type { NamingStrategyInterface } from './naming/NamingStrategyInterface.ts';
import type { FaultHandler } from './tolerate.ts';

/** Says which entity an interface, a mapped superclass or an entity of a bundle stands for. */
export interface ResolvedTarget {
  readonly from: string | Class;
  readonly to: string | Class;
  readonly location?: SourceLocation | undefined;
  /** Whether `to` may be an entity of another manager, in which case this has no effect. */
  readonly optional?: boolean;
}

export interface CompileMappingOptions {
  readonly reflector: Reflector;
  readonly sources: readonly MappingSource[];
  /** Underscores by default. */
  readonly namingStrategy?: NamingStrategyInterface;
  readonly resolveTargetEntities?: readonly ResolvedTarget[];
  readonly listeners?: readonly LoadClassMetadataListenerInterface[];
  /** The names of the custom column types. */
  readonly types?: readonly string[];
  /** The namespace for each `Bundle:` prefix. */
  readonly aliases?: Readonly<Record<string, string>>;
  /** The name of the entity manager, for listeners. */
  readonly manager?: string;
  /** Gets the folders and mapping files that are read. The reflector reports the classes. */
  readonly resources?: ResourceSet;
  /** Gets the faults that have no bearing on the tables, in place of their being thrown. The result then serves only to compare schemas. */
  readonly onFault?: FaultHandler | undefined;
}

/** Reads, merges and checks the mappings of one entity manager. `MetadataRegistry.load()` takes the result. */
export async function compileMapping(options: CompileMappingOptions): Promise<CompiledMapping> {
  const { createMetadata } = await import('./factory/createMetadata.ts');
  return createMetadata(options);
}

/** @internal The entries of the YAML or XML files in a folder, whose classes need not exist. */
export async function readMappingFiles(format: 'yml' | 'xml', directory: string): Promise<MappingEntry[]> {
  return (await import('./drivers/readMappingFiles.ts')).readMappingFiles(format, directory);
}
