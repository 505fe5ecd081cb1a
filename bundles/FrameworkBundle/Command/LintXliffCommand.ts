import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import { lintXliff } from 'partita/translation';
import { LINT_INPUT, lintFiles } from '../Console/lintFiles.ts';

export class LintXliffCommand implements Command {
  static readonly definition = defineCommand({
    name: 'lint:xliff',
    description: 'Check XLIFF 1.2 and 2.0 catalogues',
    ...LINT_INPUT,
  });

  execute(input: InputOf<typeof LintXliffCommand>, io: ConsoleIO): Promise<number> {
    return lintFiles(input, io, { kind: 'XLIFF', extensions: ['.xlf', '.xliff'], check: lintXliff });
  }
}
