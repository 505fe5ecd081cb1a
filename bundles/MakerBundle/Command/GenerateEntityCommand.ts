import { existsSync } from 'node:fs';
import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { Kernel } from 'partita/http-kernel';
import { askForFields } from '../Entity/askForFields.ts';
import { EntityWriter } from '../Entity/EntityWriter.ts';
import { FIELD_TYPES, parseField } from '../Entity/parseField.ts';
import { MakerError } from '../MakerError.ts';
import { Project } from '../Project.ts';
import { DRY_RUN, givenOrAsked, printNext } from './options.ts';

export class GenerateEntityCommand implements Command {
  static readonly definition = defineCommand({
    name: 'doctrine:generate:entity',
    description: 'Write an entity, or add fields and relations to one',
    help: `A field is name[:type][:size][:nullable][:unique][:default=value]:

  title  code:string:20:unique  price:decimal:10,2  state:enum:draft,live:default=draft

A relation is name:kind:Target[:nullable][:inverse=property][:on-delete=cascade|set-null]:

  author:ManyToOne:User:inverse=posts  tags:ManyToMany:Tag

Types: ${FIELD_TYPES.join(', ')}.`,
    arguments: {
      name: { description: 'Such as Book or ShopBundle:Product' },
      fields: { list: true, description: 'Such as title, pages:integer or author:ManyToOne:User' },
    },
    options: {
      table: { description: 'The name of its table' },
      id: { choices: ['auto', 'uuid'], description: 'How its id is made. By default auto, or inherited' },
      mappedSuperclass: { type: 'boolean', description: 'Write an abstract class that an application completes' },
      extends: { description: 'The class to extend, such as UserBundle:User' },
      implements: { list: true, description: 'An interface, such as ShopBundle:SellerInterface' },
      dryRun: DRY_RUN,
    },
  });

  constructor(private readonly kernel: Kernel) {}

  async execute(input: InputOf<typeof GenerateEntityCommand>, io: ConsoleIO): Promise<void> {
    const project = new Project(this.kernel);
    const place = await givenOrAsked(input.name, io, 'Name of the entity?', (answer) =>
      project.place(answer, 'Entity'),
    );
    const { table, id, mappedSuperclass } = input;
    const options = { table, id, mappedSuperclass, parent: input.extends };
    if (table?.trim() === '') {
      throw new MakerError('invalid_name', '--table is empty. Give a name, or leave it out.');
    }
    if (existsSync(place.file) && Object.values(options).some(Boolean)) {
      const flags = '--table, --id, --mapped-superclass and --extends apply to a new class';
      throw new MakerError('conflict', `${place.name} exists already, and ${flags}. Edit the file.`);
    }
    const entity = existsSync(place.file)
      ? EntityWriter.open(project, place)
      : EntityWriter.create(project, place, options);
    input.implements.forEach((name) => entity.implement(name));
    input.fields.forEach((field) => entity.add(parseField(field)));
    if (input.fields.length === 0 && input.extends === undefined) {
      await askForFields(io, entity);
    }
    entity.checkInterfaces();
    if ((await project.changes.commit(io, input)) && !mappedSuperclass) {
      const migrates = this.kernel.bundles.some(({ name }) => name === 'DoctrineMigrationsBundle');
      const steps = migrates ? ['migrations:diff', 'migrations:migrate'] : ['schema:update --force'];
      printNext(io, ...steps.map((step) => `app/console doctrine:${step}`));
    }
  }
}
