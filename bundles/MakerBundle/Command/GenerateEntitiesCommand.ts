import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { Kernel } from 'partita/http-kernel';
import { MakerError } from '../MakerError.ts';
import { Hierarchy } from '../Mapping/Hierarchy.ts';
import { ModelWriter } from '../Mapping/ModelWriter.ts';
import { readModel } from '../Mapping/readModel.ts';
import { Project } from '../Project.ts';
import { DRY_RUN, printNext } from './options.ts';

export class GenerateEntitiesCommand implements Command {
  static readonly definition = defineCommand({
    name: 'doctrine:generate:entities',
    description: 'Write the classes and members that YAML and XML mappings name and that are missing',
    arguments: {
      name: { description: 'Only this bundle, namespace or class, such as ShopBundle or ShopBundle:Product' },
    },
    options: {
      extends: { list: true, description: 'Child=Parent, which mapping files do not say' },
      implements: { list: true, description: 'Entity=Interface' },
      dryRun: DRY_RUN,
    },
  });

  constructor(private readonly kernel: Kernel) {}

  async execute(input: InputOf<typeof GenerateEntitiesCommand>, io: ConsoleIO): Promise<void> {
    const model = await readModel(this.kernel);
    const project = new Project(this.kernel);
    const wanted = `\\${input.name
      ?.replace(':', '\\Entity\\')
      .replaceAll('/', '\\')
      .replace(/^\\|\\$/g, '')}\\`;
    const chosen = [...model.classes.values()]
      .filter(({ name }) => input.name === undefined || `\\${name}\\`.includes(wanted))
      .filter(({ name }) => !name.includes('#') && !project.isInstalled(project.placeOfName(name)));
    if (chosen.length === 0) {
      const problem = `No YAML or XML mapping names a class${input.name === undefined ? '' : ` of "${input.name}"`}.`;
      throw new MakerError(
        'invalid_name',
        `${problem} The files belong in Resources/config/doctrine, as Post.orm.yml.`,
      );
    }
    const hierarchy = new Hierarchy(project, model);
    hierarchy.state(input.extends, input.implements);
    await hierarchy.complete(io);
    const writer = new ModelWriter(project, model, hierarchy);
    chosen.forEach((mapped) => writer.write(mapped));
    if (await project.changes.commit(io, input)) {
      printNext(io, 'app/console doctrine:schema:validate');
    }
  }
}
