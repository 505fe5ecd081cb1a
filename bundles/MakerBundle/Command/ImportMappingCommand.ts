import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { ServiceLocator } from 'partita/dependency-injection';
import type { SchemaTools } from 'partita/doctrine-bundle';
import type { Kernel } from 'partita/http-kernel';
import type { MetadataRegistry, NamingStrategyInterface } from 'partita/mapping';
import { EntityManager, SchemaTool } from 'partita/orm';
import { didYouMean } from 'partita/support';
import { ImportPlan, type StoredTable } from '../Import/ImportPlan.ts';
import { listDifferences } from '../Import/listDifferences.ts';
import { readDatabase } from '../Import/readDatabase.ts';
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
    const { tables, unmapped, extras } = await readDatabase(tool);
    const source = {
      tables,
      platform: connection.platform.name,
      mapped: metadata.all,
      naming: await this.namingStrategies.get(manager),
    };
    const plan = new ImportPlan(project, source, this.choose(unmapped, input.table), input.bundle);
    for (const entity of plan.entities) {
      new TableWriter(plan, entity).write();
      extras.get(entity.table.name)?.forEach((extra) => plan.note(entity.table, `${extra} stays, but is not mapped.`));
    }

    const pending = new Set(await listDifferences(tool));
    let differences: string[] = [];
    const verify = async (): Promise<void> => {
      const imported = await (await this.loaders.get(manager)).reload();
      if (plan.entities.some(({ place }) => !imported.has(place.name))) {
        const problem = `the entity manager "${manager}" does not map the decorators of ${input.bundle}.`;
        throw new MakerError('unsupported', `${problem} Name a bundle that it maps, or add this one to its mappings.`);
      }
      const all = await listDifferences(new SchemaTool(new EntityManager({ connection, metadata: imported })));
      differences = all.filter((line) => !pending.has(line));
    };
    if (!(await project.changes.commit(io, input, verify))) {
      return;
    }
    if (differences.length === 0) {
      io.success('The imported entities match the database.');
    } else {
      io.warning(`The entities differ from the database. doctrine:schema:update would:\n${differences.join('\n')}`);
    }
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
