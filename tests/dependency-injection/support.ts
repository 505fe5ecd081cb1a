import { Container, ContainerBuilder } from 'partita/dependency-injection';
import { createProject, errorOf } from '../support/project.ts';

/** Compiles `services.yml` among the files. `configure` gets the builder before it loads. */
export async function compile(files, { env = {}, configure, ...options } = {}) {
  const project = createProject(files);
  const builder = new ContainerBuilder({
    projectDir: project.dir,
    roots: { App: 'app' },
    strict: true,
    exposePrivate: true,
    environment: 'test',
    ...options,
  });
  await configure?.(builder, project);
  await builder.load('services.yml');
  const plan = await builder.compile();
  return { project, builder, plan, container: new Container(plan, env) };
}

/** The message of the compile error, with paths relative to the project. */
export async function compileError(files, options) {
  return (await errorOf(compile(files, options))).message.replaceAll(/var\/tests\/project-\w+\//g, '');
}

export const PROBE = {
  'app/Probe.ts':
    'export class Probe { args: unknown[]; constructor(...args: unknown[]) { this.args = args; } set(value: unknown) { this.args.push(value); } }',
};
