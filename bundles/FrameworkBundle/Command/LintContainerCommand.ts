import { Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import { Container, type ContainerBuilder, type ContainerPlan } from 'partita/dependency-injection';
import type { Kernel } from 'partita/http-kernel';
import { didYouMean, formatLocation, messageOf, PartitaError } from 'partita/support';
import { count, FORMAT_OPTION } from '../Console/formatting.ts';

/** Each service is checked alone, so that every missing variable is reported and not only the first. */
function checkEnvironment(plan: ContainerPlan, variables: Kernel['env']): string[] {
  return Object.entries(plan.services).flatMap(([id, service]) => {
    try {
      new Container({ ...plan, services: { [id]: service } }, variables).checkEnvironment();
      return [];
    } catch (error) {
      return messageOf(error);
    }
  });
}

/** The tags that nothing looks for, although something looks for one of nearly that name. */
function findMisspeltTags({ definitions, state: { soughtTags } }: ContainerBuilder): string[] {
  return [...definitions].flatMap(([id, { tags, location }]) =>
    tags.flatMap(({ name }) => {
      const near = [...soughtTags].filter((other) => Math.abs(other.length - name.length) <= 2);
      const hint = soughtTags.has(name) || location === undefined ? '' : didYouMean(name, near);
      return hint === '' ? [] : `${formatLocation(location!)}: Nothing looks for the tag "${name}" of "${id}".${hint}`;
    }),
  );
}

/** It also runs when the kernel cannot boot, and then reports every broken service at once. */
export class LintContainerCommand implements Command {
  static readonly definition = defineCommand({
    name: 'lint:container',
    description: 'Check that every service can be made',
    options: {
      resolveEnvVars: { type: 'boolean', description: 'Also check that the environment has what the services need' },
      strict: { type: 'boolean', description: 'Fail on warnings too' },
      format: FORMAT_OPTION,
    },
  });

  constructor(private readonly kernel: Kernel) {}

  async execute(input: InputOf<typeof LintContainerCommand>, io: ConsoleIO): Promise<number> {
    const { errors, warnings } = await this.check(input.resolveEnvVars);
    const valid = errors.length === 0 && !(input.strict && warnings.length > 0);
    if (input.format === 'json') {
      io.json({ valid, errors, warnings });
    } else {
      warnings.forEach((warning) => (input.strict ? io.error(warning) : io.warning(warning)));
      errors.forEach((error) => io.error(error));
      if (valid) {
        const remark = warnings.length === 0 ? '' : `, with ${count(warnings.length, 'warning')}`;
        io.success(`The container of "${this.kernel.environment}" is valid${remark}.`);
      }
    }
    return valid ? Command.SUCCESS : Command.FAILURE;
  }

  private async check(withEnvironment: boolean): Promise<{ errors: string[]; warnings: string[] }> {
    const errors = new Set<string>();
    let container: ContainerBuilder | undefined;
    try {
      container = await this.kernel.createContainerBuilder();
      const plan = await container.compile();
      (withEnvironment ? checkEnvironment(plan, this.kernel.env) : []).forEach((error) => errors.add(error));
      await this.kernel.boot();
    } catch (error) {
      if (!(error instanceof PartitaError)) {
        throw error;
      }
      errors.add(error.message);
    }
    const definitions = [...(container?.definitions.values() ?? [])];
    const written = definitions.filter(({ discovered }) => !discovered);
    written.forEach((definition) => definition.errors.forEach(({ message }) => errors.add(message)));
    // A class that is also defined under an id of its own is made by that definition.
    const defined = new Set(
      written.flatMap(({ class: target }) => (typeof target === 'function' ? container!.idOf(target) : (target ?? []))),
    );
    const warnings = definitions
      .filter((definition) => definition.discovered && !defined.has(String(definition.class)))
      .flatMap((definition) => definition.errors.map(({ message }) => message))
      .filter((message) => !errors.has(message))
      .map(
        (message) => `${message}\nIt matters only once the class is used. Leave it out with "exclude" or @Exclude().`,
      );
    return {
      errors: [...errors],
      warnings: [...new Set(warnings), ...(container && errors.size === 0 ? findMisspeltTags(container) : [])],
    };
  }
}
