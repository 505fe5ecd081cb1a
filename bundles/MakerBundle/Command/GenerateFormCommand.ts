import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { ManagerRegistry } from 'partita/doctrine-bundle';
import type { Kernel } from 'partita/http-kernel';
import { formShapeOf } from '../Form/formFields.ts';
import { formPlaceOf, writeFormType } from '../Form/writeFormType.ts';
import { type Place, Project } from '../Project.ts';
import { askFor, DRY_RUN, FORCE, givenOrAsked } from './options.ts';

export class GenerateFormCommand implements Command {
  static readonly definition = defineCommand({
    name: 'generate:form',
    description: 'Write a form type, with a field for each property of a class',
    arguments: { name: { description: 'Such as Book or ShopBundle:Product' } },
    options: {
      class: { description: 'The entity or other class that it edits. By default the entity of the same name' },
      force: FORCE,
      dryRun: DRY_RUN,
    },
  });

  constructor(
    private readonly kernel: Kernel,
    private readonly managers?: ManagerRegistry,
  ) {}

  async execute(input: InputOf<typeof GenerateFormCommand>, io: ConsoleIO): Promise<void> {
    const project = new Project(this.kernel);
    const place = await givenOrAsked(input.name, io, 'Name of the form?', (answer) =>
      formPlaceOf(project, answer, 'App'),
    );
    const read = (answer: string): Place | undefined => {
      const data = answer === '' ? undefined : project.place(answer, 'Entity', { root: place.root });
      return data && project.reflector.reflect(data.name) && data;
    };
    const stem = place.shortName.replace(/Type$/, '');
    const namesake =
      [stem, stem.replace(/Form$/, ''), place.shortName].find((name) =>
        project.find({ name: `${place.root}\\Entity\\${name}` }),
      ) ?? '';
    const isAsked = input.name === undefined && input.class === undefined;
    const data = isAsked
      ? await askFor(io, 'Class that it edits, if any?', read, namesake)
      : read(input.class ?? namesake);
    writeFormType(project, place, data && formShapeOf(project, data, this.managers));
    await project.changes.commit(io, input);
  }
}
