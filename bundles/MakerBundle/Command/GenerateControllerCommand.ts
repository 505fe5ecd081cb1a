import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { Kernel } from 'partita/http-kernel';
import type { Router } from 'partita/routing';
import { writeController } from '../Controller/writeController.ts';
import { checkRoutesAreFree } from '../Controller/routes.ts';
import { Project } from '../Project.ts';
import { DRY_RUN, FORCE, givenOrAsked, printNext } from './options.ts';

export class GenerateControllerCommand implements Command {
  static readonly definition = defineCommand({
    name: 'generate:controller',
    description: 'Write a controller with its routes and templates',
    arguments: {
      name: { description: 'Such as Report, Admin/Report or ShopBundle:Report' },
      actions: { list: true, description: 'Each a name, or name:/path/{placeholder}. By default index' },
    },
    options: {
      json: { type: 'boolean', description: 'Answer with JSON, and write no templates' },
      force: FORCE,
      dryRun: DRY_RUN,
    },
  });

  constructor(
    private readonly kernel: Kernel,
    private readonly router: Router,
  ) {}

  async execute(input: InputOf<typeof GenerateControllerCommand>, io: ConsoleIO): Promise<void> {
    const project = new Project(this.kernel);
    const place = await givenOrAsked(input.name, io, 'Name of the controller?', (answer) =>
      project.place(answer, 'Controller', { suffix: 'Controller' }),
    );
    const asked =
      input.name === undefined ? await io.ask('Actions, with spaces between?', { default: 'index' }) : 'index';
    const actions = input.actions.length > 0 ? input.actions : asked.split(/\s+/);
    const json = input.json || !this.kernel.bundles.some(({ name }) => name === 'TwigBundle');
    const routes = writeController(project, place, actions, { json });
    checkRoutesAreFree(project, this.router, place, routes);
    if (await project.changes.commit(io, input)) {
      printNext(io, `app/console debug:router ${routes[0]!.name}`);
    }
  }
}
