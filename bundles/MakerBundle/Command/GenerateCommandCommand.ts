import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { Kernel } from 'partita/http-kernel';
import { layOut, quote } from '../Code/literals.ts';
import { inWords, kebabCase, pascalCase, upperFirst } from '../Code/names.ts';
import { MakerError } from '../MakerError.ts';
import { type Place, Project } from '../Project.ts';
import { DRY_RUN, FORCE, givenOrAsked, printNext } from './options.ts';

/** `app:send-mail` and `SendMail` are the same command. `shop:stock` is ShopBundle's, if that is the project's own. */
function readName(project: Project, text: string, bundle: string | undefined): { name: string; place: Place } {
  if (!/^[a-z][a-z\d-]*(:[a-z\d][a-z\d-]*)*$/.test(text)) {
    const place = project.place(text, 'Command', { suffix: 'Command', root: bundle ?? 'App' });
    const name = [place.root.replace(/Bundle$/, ''), ...place.path].map(kebabCase).join(':');
    return { name: name.normalize('NFD').replace(/\p{M}/gu, ''), place };
  }
  const [first = '', ...rest] = text.split(':');
  const namesake = `${pascalCase(first)}Bundle`;
  const isBundle = project.reflector.roots.has(namesake) && !project.isInstalled({ root: namesake });
  const root = bundle ?? (isBundle && rest.length > 0 ? namesake : 'App');
  const words = rest.length > 0 && (first === 'app' || root === namesake) ? rest : [first, ...rest];
  return { name: text, place: project.place(pascalCase(words.join(' ')), 'Command', { suffix: 'Command', root }) };
}

function writeCommand(project: Project, place: Place, name: string, description: string): void {
  const module = project.createModule(place);
  const [command, io, input] = ['Command', 'ConsoleIO', 'InputOf'].map((type) =>
    module.useType(type, 'partita/console'),
  );
  module.file.append(`export class ${place.shortName} implements ${command} {
  static readonly definition = ${module.use('defineCommand', 'partita/console')}({
    name: ${quote(name)},
    ${layOut('description: ', description, ',', 2).join('')}
    arguments: { name: { default: 'world', description: 'Who to greet' } },
    options: { loud: { type: 'boolean', description: 'Write in capitals' } },
  });

  execute({ name, loud }: ${input}<typeof ${place.shortName}>, io: ${io}): void {
    const greeting = \`Hello \${name}\`;
    io.success(loud ? greeting.toUpperCase() : greeting);
  }
}`);
}

export class GenerateCommandCommand implements Command {
  static readonly definition = defineCommand({
    name: 'generate:command',
    description: 'Write a console command',
    arguments: { name: { description: 'Such as app:send-reminders, SendReminders or ShopBundle:Restock' } },
    options: {
      description: { short: 'd', description: 'What the list of commands says of it' },
      bundle: { description: 'The bundle to write it into' },
      force: FORCE,
      dryRun: DRY_RUN,
    },
  });

  constructor(
    private readonly kernel: Kernel,
    private readonly takenNames: Readonly<Record<string, string>>,
  ) {}

  async execute(input: InputOf<typeof GenerateCommandCommand>, io: ConsoleIO): Promise<void> {
    const project = new Project(this.kernel);
    const { name, place } = await givenOrAsked(input.name, io, 'Name of the command?', (answer) => {
      const read = readName(project, answer, input.bundle);
      this.check(read.name, read.place);
      return read;
    });
    const fallback = upperFirst(inWords(place.path.at(-1)!));
    const description =
      input.description ??
      (input.name === undefined ? await io.ask('What does it do?', { default: fallback }) : fallback);
    writeCommand(project, place, name, description);
    if (await project.changes.commit(io, input)) {
      printNext(io, `app/console ${name}`);
    }
  }

  private check(name: string, place: Place): void {
    if (!/^[a-z][a-z\d:-]*$/.test(name)) {
      throw new MakerError(
        'invalid_name',
        `${quote(name)} cannot name a command. Write one such as app:send-reminders.`,
      );
    }
    const owner = Object.hasOwn(this.takenNames, name) ? this.takenNames[name] : undefined;
    if (['list', 'help', 'completion'].includes(name) || (owner !== undefined && owner !== place.file)) {
      throw new MakerError('conflict', `The command "${name}" exists already. Choose another name.`);
    }
  }
}
