import { cpSync, existsSync, globSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DoctrineBundle } from 'partita/doctrine-bundle';
import { runCommand } from 'partita/framework-bundle';
import { MakerBundle } from 'partita/maker-bundle';
import { TwigBundle } from 'partita/twig-bundle';
import { expect } from 'vitest';
import { createOutsideFolder, installTarball, linkPackages, packedTarball, run } from '../../support/package.ts';
import { createProject, REPOSITORY } from '../../support/project.ts';

const FILES = {
  'config/config.yml': `
    imports: [services.yml]
    framework: { secret: not-a-secret-for-tests-only, session: { dsn: 'memory://' } }
  `,
  'config/services.yml': `
    services:
        App\\: { resource: ../app, exclude: '../app/{Entity,Resources,AppKernel.ts}' }
  `,
  'config/routing.yml': 'app:\n    resource: ../app/Controller/\n',
  'app/Controller/.keep': '',
};

/** A project with the generators. Node imports a file once, so `restart()` only after the last edit of a class. */
export async function createWorkshop(files = {}, { keep = false, kernelOf = undefined as any } = {}) {
  const project = createProject({ ...FILES, ...files }, { keep });
  const bundles = () => [new TwigBundle(), new DoctrineBundle(), new MakerBundle()];
  const workshop = {
    ...project,
    kernel: kernelOf ? await kernelOf(project) : project.kernel({ bundles: bundles() }),
    newKernel: project.kernel,
    read: (path) => readFileSync(project.path(path), 'utf8'),
    has: (path) => existsSync(project.path(path)),
    attempt: (line, answers?) => runCommand(workshop.kernel, line, { answers }),
    async generate(line, answers?) {
      const result = await workshop.attempt(line, answers);
      expect(result.exitCode, result.stderr).toBe(0);
      return result;
    },
    /** The message of a command that must fail and change nothing. */
    async refusal(line, answers?) {
      const before = workshop.snapshot();
      const { exitCode, stderr } = await workshop.attempt(line, answers);
      expect(exitCode, String(line)).not.toBe(0);
      expect(workshop.snapshot()).toEqual(before);
      return stderr;
    },
    snapshot: () =>
      globSync('{app,bundles,config,packages}/**', { cwd: project.dir })
        .sort()
        .map((path) => [path, statSync(project.path(path)).isFile() && readFileSync(project.path(path), 'latin1')]),
    async restart(more = []) {
      await workshop.kernel.shutdown();
      return (workshop.kernel = await project.boot({ bundles: [...bundles(), ...more] }));
    },
  };
  return workshop;
}

/** Runs the type checker with a new project's settings, and this repository's linter and formatter. */
export async function expectCleanCode({ dir }) {
  const outside = createOutsideFolder();
  try {
    await installTarball(outside.dir, await packedTarball(), 'partita');
    linkPackages(outside.dir, ['@types/node', 'typescript', 'oxlint', 'oxfmt', 'vitest']);
    const folders = ['app', 'bundles', 'packages'].filter((name) => existsSync(join(dir, name)));
    folders.forEach((name) => cpSync(join(dir, name), join(outside.dir, name), { recursive: true }));
    cpSync(join(REPOSITORY, 'bin/skeleton/tsconfig.json.tpl'), join(outside.dir, 'tsconfig.json'));
    writeFileSync(join(outside.dir, 'package.json'), '{ "type": "module" }');
    await expectToolsToPass(outside.dir, folders);
  } finally {
    outside.remove();
  }
}

async function expectToolsToPass(dir, folders) {
  const commands = [
    ['tsc', '--noUnusedLocals'],
    ['oxlint', '--deny-warnings', '-c', join(REPOSITORY, '.oxlintrc.json'), ...folders],
    ['oxfmt', '--check', '-c', join(REPOSITORY, '.oxfmtrc.json'), '**/*.ts'],
  ];
  for (const [tool, ...words] of commands) {
    const { exitCode, stdout, stderr } = await run(dir, [join(dir, 'node_modules/.bin', tool), ...words]);
    expect.soft(exitCode, stdout + stderr).toBe(0);
  }
}
