import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { Kernel } from 'partita/http-kernel';
import type { Router } from 'partita/routing';
import { registerInKernel } from '../Bundle/registerInKernel.ts';
import { registerRoutes } from '../Bundle/registerRoutes.ts';
import { type NewBundle, writeBundle } from '../Bundle/writeBundle.ts';
import { checkPackageName, writePackage } from '../Bundle/writePackage.ts';
import { quote } from '../Code/literals.ts';
import { kebabCase, pascalCase, snakeCase, upperFirst } from '../Code/names.ts';
import { checkRoutesAreFree } from '../Controller/routes.ts';
import { MakerError } from '../MakerError.ts';
import { Project } from '../Project.ts';
import { askFor, DRY_RUN, FORCE, givenOrAsked, printNext } from './options.ts';

function readName(project: Project, text: string): string {
  const base = (/[-_]/.test(text) ? pascalCase(text) : upperFirst(text)).replace(/Bundle$/, '');
  if (!/^[A-Za-z][\w-]*$/.test(text) || base === '') {
    throw new MakerError(
      'invalid_name',
      `${quote(text)} cannot name a bundle. Use letters and digits, as in ShopBundle.`,
    );
  }
  const taken = [...project.reflector.roots.keys(), 'AppBundle', 'ImportsBundle', 'ParametersBundle', 'ServicesBundle'];
  if (taken.some((name) => name.toLowerCase() === `${base}Bundle`.toLowerCase())) {
    throw new MakerError('conflict', `The name ${base}Bundle is taken in this application. Choose another.`);
  }
  return `${base}Bundle`;
}

export class GenerateBundleCommand implements Command {
  static readonly definition = defineCommand({
    name: 'generate:bundle',
    description: 'Write a bundle with a first page, and register it',
    arguments: { name: { description: 'Such as ShopBundle' } },
    options: {
      package: { type: 'boolean', description: 'Make it an npm package, with a build and a test kernel' },
      packageName: { description: 'Its name on npm, which implies --package. By default such as shop-bundle' },
      dir: { description: 'Its folder. By default bundles/ShopBundle, or packages/shop-bundle' },
      register: { type: 'boolean', default: true, description: 'Add it to the kernel and to the routes' },
      force: FORCE,
      dryRun: DRY_RUN,
    },
  });

  constructor(
    private readonly kernel: Kernel,
    private readonly router: Router,
  ) {}

  async execute(input: InputOf<typeof GenerateBundleCommand>, io: ConsoleIO): Promise<void> {
    const project = new Project(this.kernel);
    const name = await givenOrAsked(input.name, io, 'Name of the bundle?', (answer) => readName(project, answer));
    const packageName = await this.packageNameOf(name, input, io);
    const usual = packageName === undefined ? `bundles/${name}` : `packages/${packageName.split('/').at(-1)}`;
    const directory = resolve(project.directory, input.dir ?? usual);
    if (!input.force && existsSync(directory) && statSync(directory).isDirectory()) {
      this.checkIsEmpty(directory);
    }
    const base = name.replace(/Bundle$/, '');
    const bundle: NewBundle = {
      name,
      folder: packageName === undefined ? directory : join(directory, 'src'),
      key: snakeCase(base),
      prefix: `/${kebabCase(base)}`,
      hasTwig: packageName !== undefined || this.kernel.bundles.some((other) => other.name === 'TwigBundle'),
    };
    const { controller, routes } = writeBundle(project, bundle);
    if (packageName !== undefined) {
      writePackage(project, bundle, { directory, packageName });
    }
    const path = relative(project.directory, directory);
    // Outside the project it would import another copy of the framework, or none.
    const registers = input.register && path.split(sep)[0] !== '..';
    if (registers) {
      checkRoutesAreFree(project, this.router, controller, routes);
      registerInKernel(project, name, join(bundle.folder, `${name}.ts`));
      registerRoutes(project, bundle);
    }
    if (await project.changes.commit(io, input)) {
      const first = registers
        ? `Open ${bundle.prefix} in the application.`
        : `Register ${name}, and import its routes.`;
      printNext(io, first, ...(packageName === undefined ? [] : [`In ${path}: npm test, and npm pack.`]));
    }
  }

  private checkIsEmpty(directory: string): void {
    const entry = readdirSync(directory).find((name) => name !== '.git');
    if (entry !== undefined) {
      const fix = 'Choose another with --dir, or write into it with --force.';
      throw new MakerError('conflict', `The folder ${directory} is not empty: it holds ${entry}. ${fix}`);
    }
  }

  private async packageNameOf(
    name: string,
    input: InputOf<typeof GenerateBundleCommand>,
    io: ConsoleIO,
  ): Promise<string | undefined> {
    if (input.packageName !== undefined) {
      return checkPackageName(input.packageName);
    }
    if (input.name !== undefined) {
      return input.package ? kebabCase(name) : undefined;
    }
    const isPackage = input.package || (await io.confirm('Make it an npm package?', { default: false }));
    return isPackage ? askFor(io, 'Name of the package?', checkPackageName, kebabCase(name)) : undefined;
  }
}
