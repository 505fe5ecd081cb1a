import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import {
  createOutsideFolder,
  installTarball,
  linkPackages,
  packedTarball,
  succeed,
} from '../../tests/support/package.ts';
import { REPOSITORY, writeFiles } from '../../tests/support/project.ts';
import { type Program, Server } from './Server.ts';
import { nestResources, partitaResources } from './resources.ts';

const APPLICATIONS = join(import.meta.dirname, '../applications');

type Variables = Readonly<Record<string, string>>;

/** A folder outside the checkout, with the packed framework installed in it as a user installs it. */
export class Workspace {
  private constructor(readonly directory: string) {}

  static async create(cleanUp: AsyncDisposableStack): Promise<Workspace> {
    const { dir, remove } = createOutsideFolder();
    cleanUp.defer(remove);
    await installTarball(dir, await packedTarball(), 'partita');
    linkPackages(dir, ['@mikro-orm/postgresql', 'better-sqlite3', 'pg']);
    return new Workspace(dir);
  }

  /** Copies the Partita application, with these further files. Its cache is still cold. */
  application(name: string, env: Variables, files: Variables = partitaResources()) {
    const cwd = join(this.directory, name);
    cpSync(join(APPLICATIONS, 'partita'), cwd, { recursive: true });
    cpSync(join(APPLICATIONS, 'views'), join(cwd, 'app/Resources/views'), { recursive: true });
    writeFiles(cwd, { 'package.json': '{ "type": "module" }', ...files });
    const program = (script: string): Program => ({
      cwd,
      words: ['--import', 'partita/register', script],
      env: { ...this.variables, APP_ENV: 'prod', APP_SECRET: 'a-secret-for-the-benchmarks', ...env },
    });
    const run = (script: string, ...parameters: string[]) => {
      const { words, env: variables } = program(script);
      return succeed(cwd, [process.execPath, ...words, ...parameters], variables);
    };
    return { ...program('web/app.ts'), run, warmUp: () => run('app/console.ts', 'cache:warmup') };
  }

  /** The Partita application after `cache:warmup`. */
  async partita(name: string, env: Variables, files?: Variables): Promise<Program> {
    const application = this.application(name, env, files);
    await application.warmUp();
    return application;
  }

  /** Compiles the peers to JavaScript, and gives the program of each by the name of its file. */
  async peers(): Promise<(name: string, env?: Variables) => Program> {
    const cwd = join(this.directory, 'peers');
    mkdirSync(cwd);
    cpSync(join(APPLICATIONS, 'peers'), join(cwd, 'source'), { recursive: true });
    cpSync(join(APPLICATIONS, 'views'), join(cwd, 'views'), { recursive: true });
    symlinkSync(join(dirname(APPLICATIONS), 'node_modules'), join(cwd, 'node_modules'), 'junction');
    writeFiles(cwd, { 'package.json': '{ "type": "module" }', 'source/nest/resources.ts': nestResources() });
    await succeed(cwd, [process.execPath, join(REPOSITORY, 'node_modules/typescript/bin/tsc'), '-p', 'source']);
    return (name, env) => ({ cwd, words: [`dist/${name}.js`], env: { ...this.variables, ...env } });
  }

  /** Every contender runs in production mode, with V8's code cache. */
  private get variables(): Variables {
    return { NODE_ENV: 'production', NODE_COMPILE_CACHE: join(this.directory, 'code-cache'), PORT: '0' };
  }
}

/** Starts each program, and stops it when the benchmark ends. */
export async function startAll<Name extends string>(cleanUp: AsyncDisposableStack, programs: Record<Name, Program>) {
  const servers = {} as Record<Name, Server>;
  for (const [name, program] of Object.entries<Program>(programs)) {
    servers[name] = cleanUp.use(await Server.start(program));
  }
  return servers;
}
