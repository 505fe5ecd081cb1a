import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { ManagerRegistry } from 'partita/doctrine-bundle';
import type { Kernel } from 'partita/http-kernel';
import type { Router } from 'partita/routing';
import { checkRoutesAreFree } from '../Controller/routes.ts';
import { Views } from '../Controller/Views.ts';
import type { Crud } from '../Crud/Crud.ts';
import { planCrud } from '../Crud/planCrud.ts';
import { writeCrudController } from '../Crud/writeCrudController.ts';
import { writeCrudViews } from '../Crud/writeCrudViews.ts';
import { type FormShape, formShapeOf } from '../Form/formFields.ts';
import { writeFormType } from '../Form/writeFormType.ts';
import { MakerError } from '../MakerError.ts';
import { type Place, Project } from '../Project.ts';
import { DRY_RUN, FORCE, givenOrAsked, printNext } from './options.ts';

/** Says which columns a new entity would leave empty, as the first save would fail on them. */
function warnOfGaps(project: Project, { metadata, registry }: Crud, { fields }: FormShape): void {
  const blank = new (registry.classOf(metadata.name) as new () => Record<string, unknown>)();
  const gaps = Object.values(metadata.fields)
    .filter(({ name, id, nullable, generated }) => !id && !nullable && !generated && name !== metadata.versionField)
    .filter(({ options, extensions }) => options.default === undefined && Object.keys(extensions).length === 0)
    .filter(({ name }) => blank[name] === undefined && !fields.some((field) => field.name === name.split('.')[0]))
    .map(({ name }) => `"${name}"`);
  if (gaps.length > 0) {
    const problem = `The form has no field for ${gaps.join(', ')}, which a new ${metadata.shortName} needs.`;
    project.changes.warnings.push(`${problem} Add one, or set the value in the class or the controller.`);
  }
}

export class GenerateCrudCommand implements Command {
  static readonly definition = defineCommand({
    name: 'generate:crud',
    description: 'Write the pages that list, show, create, edit and delete an entity',
    arguments: { entity: { description: 'Such as Book or ShopBundle:Product' } },
    options: {
      controller: { description: "Its name, such as Admin/Book. By default the entity's" },
      path: { description: 'What its paths start with. By default such as /books' },
      role: { description: 'The role that a visitor needs, such as ROLE_ADMIN' },
      readOnly: { type: 'boolean', description: 'Only list and show' },
      force: FORCE,
      dryRun: DRY_RUN,
    },
  });

  constructor(
    private readonly kernel: Kernel,
    private readonly managers: ManagerRegistry,
    private readonly router: Router,
  ) {}

  suggest(key: string): string[] {
    return key === 'entity' ? this.managers.getManager().metadata.all.map(({ shortName }) => shortName) : [];
  }

  async execute(input: InputOf<typeof GenerateCrudCommand>, io: ConsoleIO): Promise<void> {
    const project = new Project(this.kernel);
    this.require('TwigBundle', 'The pages need');
    const entity = await givenOrAsked(input.entity, io, 'Name of the entity?', (answer) =>
      this.findEntity(project, answer),
    );
    const asksRole = input.entity === undefined && input.role === undefined && this.has('SecurityBundle');
    const role =
      (asksRole ? await io.ask('Role that a visitor needs, if any?', { default: '' }) : input.role) || undefined;
    if (role !== undefined) {
      this.require('SecurityBundle', '--role needs');
    }
    const manager = this.managers.getManagerForClass(entity.name)!;
    const crud = planCrud(project, entity, manager, manager === this.managers.getManager(), { ...input, role });
    const { controller, form, route, path } = crud;
    const names = ['show', 'new', 'edit', 'delete'].map((action) => ({ name: `${route}_${action}`, path: '' }));
    checkRoutesAreFree(project, this.router, controller, [{ name: `${route}_index`, path }, ...names]);

    const views = new Views(project.changes, project.folderOf(controller.root), controller);
    writeCrudController(project, crud, views);
    // A form type that exists may have been edited, and serves as it is.
    if (form !== undefined && !project.changes.has(form.file)) {
      const shape = formShapeOf(project, entity, this.managers);
      writeFormType(project, form, shape);
      warnOfGaps(project, crud, shape);
    }
    writeCrudViews(project, crud, views);
    if (await project.changes.commit(io, input)) {
      const where = controller.root === 'App' ? 'in the application' : `below the prefix of ${controller.root}`;
      printNext(
        io,
        `Open ${path || '/'} ${where}.${role === undefined ? ' Anyone may; --role asks for a login.' : ''}`,
      );
    }
  }

  private findEntity(project: Project, text: string): Place {
    const place = project.place(text, 'Entity');
    if (this.managers.getManagerForClass(place.name) !== undefined && project.find(place)?.kind === 'class') {
      return place;
    }
    const name = text.replaceAll('/', '\\');
    return project.placeOfName(
      (this.managers.getManagerForClass(name) ?? this.managers.getManager()).metadata.get(name).name,
    );
  }

  private has(bundle: string): boolean {
    return this.kernel.bundles.some(({ name }) => name === bundle);
  }

  private require(bundle: string, subject: string): void {
    if (!this.has(bundle)) {
      throw new MakerError('unsupported', `${subject} ${bundle}. Add it to registerBundles().`);
    }
  }
}
