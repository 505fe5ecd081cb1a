import { ResourceSet } from 'partita/config';
import { MappingError, MetadataRegistry } from 'partita/mapping';
import { type Connection, EntityManager, SchemaTool } from 'partita/orm';
import type { MaybePromise } from 'partita/support';
import type { MappingCompiler } from '../Mapping/MappingCompiler.ts';
import type { SchemaTools } from './SchemaTools.ts';

export interface Inspection {
  readonly faults: readonly string[];
  /** Undefined when the faults leave open what the tables should be. */
  readonly tool: SchemaTool | undefined;
}

interface ManagerParts {
  readonly compiler: () => MaybePromise<MappingCompiler>;
  readonly connection: Connection;
}

function asFault(error: unknown): string {
  if (error instanceof MappingError) {
    return error.message;
  }
  throw error;
}

/** Finds the faults of a mapping and the tables that it calls for, also when no entity manager can be made of it. */
export class SchemaInspector {
  constructor(
    private readonly tools: () => MaybePromise<SchemaTools>,
    /** By name, the default manager first. */
    private readonly managers: Readonly<Record<string, ManagerParts>>,
  ) {}

  async inspect(manager = Object.keys(this.managers)[0]!): Promise<Inspection> {
    try {
      const tool = (await this.tools()).get(manager);
      return { faults: tool.validateMapping(), tool };
    } catch (error) {
      if (!(error instanceof MappingError) || !Object.hasOwn(this.managers, manager)) {
        throw error;
      }
      const { faults, tool } = await this.inspectLeniently(this.managers[manager]!);
      return { faults: [...new Set([error.message, ...faults])], tool };
    }
  }

  private async inspectLeniently({ compiler, connection }: ManagerParts): Promise<Inspection> {
    const faults: string[] = [];
    try {
      const compiled = await (await compiler()).compile(new ResourceSet(), (fault) => faults.push(fault.message));
      const metadata = await MetadataRegistry.load(compiled);
      const tool = new SchemaTool(new EntityManager({ connection, metadata }));
      return { faults: [...faults, ...tool.validateMapping()], tool };
    } catch (error) {
      return { faults: [...faults, asFault(error)], tool: undefined };
    }
  }
}
