import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { ServiceLocator } from 'partita/dependency-injection';
import type { SchemaTools } from 'partita/doctrine-bundle';
import type { Kernel } from 'partita/http-kernel';
import type { MetadataRegistry, NamingStrategyInterface } from 'partita/mapping';
import { EntityManager, SchemaTool } from 'partita/orm';
import { didYouMean } from 'partita/support';
import { ImportPlan, type StoredTable } from '../Import/ImportPlan.ts';
import { TableWriter } from '../Import/TableWriter.ts';
import { MakerError } from '../MakerError.ts';
import { Project } from '../Project.ts';
import { DRY_RUN } from './options.ts';

export class ImportMappingCommand implements Command {
  static readonly definition = defineCommand({
    name: 'doctrine:mapping:import',
    description: 'Write an entity for each table of the database that has none',
    arguments: { bundle: { default: 'App', description: 'The bundle to write them into' } },
    options: {
      table: { list: true, description: 'Only this table; * stands for any characters' },
      em: { description: 'The entity manager whose database is read' },
      dryRun: DRY_RUN,
    },
  });

  constructor(
    private readonly kernel: Kernel,
    private readonly tools: SchemaTools,
    private readonly loaders: ServiceLocator<{ reload(): Promise<MetadataRegistry> }>,
    private readonly namingStrategies: ServiceLocator<NamingStrategyInterface>,
  ) {}

  async execute(input: InputOf<typeof ImportMappingCommand>, io: ConsoleIO): Promise<void> {
    const project = new Project(this.kernel);
    project.folderOf(input.bundle);
    const tool = this.tools.get(input.em);
    const { name: manager, connection, metadata } = tool.entityManager;
    const { tables, unmapped } = await this.read(tool, project);
    const source = {
      tables,
      platform: connection.platform.name,
      mapped: metadata.all,
      naming: await this.namingStrategies.get(manager),
    };
    const plan = new ImportPlan(project, source, this.choose(unmapped, input.table), input.bundle);
    plan.entities.forEach((entity) => new TableWriter(plan, entity).write());

    const pending = new Set((await tool.planUpdate()).statements);
    let differences: string[] = [];
    const verify = async (): Promise<void> => {
      const imported = await (await this.loaders.get(manager)).reload();
      if (plan.entities.some(({ place }) => !imported.has(place.name))) {
        const problem = `the entity manager "${manager}" does not map the decorators of ${input.bundle}.`;
        throw new MakerError('unsupported', `${problem} Name a bundle that it maps, or add this one to its mappings.`);
      }
      const { statements } = await new SchemaTool(new EntityManager({ connection, metadata: imported })).planUpdate();
      differences = statements.filter((statement) => !pending.has(statement));
    };
    if (!(await project.changes.commit(io, input, verify))) {
      return;
    }
    if (differences.length === 0) {
      io.success('The imported entities match the database.');
    } else {
      io.warning(
        `The entities differ from the database. doctrine:schema:update would run:\n${differences.join(';\n')};`,
      );
    }
  }

  /** The tables, with the SQL of each column of those that no entity maps and nothing else owns. */
  private async read(tool: SchemaTool, project: Project): Promise<{ tables: StoredTable[]; unmapped: StoredTable[] }> {
    const raw = new Map((await tool.diff({})).unmapped.map((table) => [table.name, table]));
    const tables = (await tool.readTables()).map((table): StoredTable => {
      const stored = raw.get(table.name)?.columns;
      return { ...table, columns: table.columns.map((column, at) => ({ ...column, stored: stored?.[at]?.stored })) };
    });
    for (const { name, indexes, stored } of raw.values()) {
      const extras = [
        ...indexes.filter((index) => index.stored?.isCustom).map((index) => `the index "${index.name}"`),
        ...(stored?.checks ?? []).map(({ sql }) => sql),
      ];
      if (extras.length > 0) {
        project.changes.warnings.push(
          `The table '${name}' keeps what a mapping cannot describe: ${extras.join(', ')}.`,
        );
      }
    }
    return { tables, unmapped: tables.filter(({ name }) => raw.has(name)) };
  }

  private choose(tables: readonly StoredTable[], patterns: readonly string[]): readonly StoredTable[] {
    const chosen = patterns.flatMap((pattern) => {
      const expression = new RegExp(`^${pattern.replace(/[\\^$.+?()[\]{}|]/g, '\\$&').replaceAll('*', '.*')}$`, 's');
      const found = tables.filter(({ name }) => expression.test(name));
      if (found.length === 0) {
        const hint = didYouMean(
          pattern,
          tables.map(({ name }) => name),
        );
        throw new MakerError('invalid_name', `The database has no table "${pattern}" that lacks an entity.${hint}`);
      }
      return found;
    });
    return tables.filter((table) => patterns.length === 0 || chosen.includes(table));
  }
}
