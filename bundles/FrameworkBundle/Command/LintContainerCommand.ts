import { Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import { Container, type ContainerBuilder, type ContainerPlan } from 'partita/dependency-injection';
import type { Kernel } from 'partita/http-kernel';
import { messageOf, PartitaError } from 'partita/support';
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
      if (warnings.length > 0) {
        io.stderr.writeln(
          'Classes from folders matter only once they are used. Leave one out with "exclude" or @Exclude().',
        );
      }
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
    const warnings = new Set<string>();
    for (const definition of container?.definitions.values() ?? []) {
      definition.errors.forEach(({ message }) => (definition.discovered ? warnings : errors).add(message));
    }
    return { errors: [...errors], warnings: [...warnings].filter((warning) => !errors.has(warning)) };
  }
}
