import { parseYaml } from 'partita/config';
import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import { LINT_INPUT, lintFiles } from '../Console/lintFiles.ts';

/** It needs no service, so it also runs when the kernel cannot boot. */
export class LintYamlCommand implements Command {
  static readonly definition = defineCommand({
    name: 'lint:yaml',
    description: 'Check the syntax of YAML files',
    ...LINT_INPUT,
  });

  execute(input: InputOf<typeof LintYamlCommand>, io: ConsoleIO): Promise<number> {
    return lintFiles(input, io, {
      kind: 'YAML',
      extensions: ['.yml', '.yaml'],
      check(source, file) {
        parseYaml(source, file);
        return [];
      },
    });
  }
}
