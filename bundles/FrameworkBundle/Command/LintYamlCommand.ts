import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { decodeText, findFiles, isGlob, loadYaml, parseYaml } from 'partita/config';
import { Command, ConsoleError, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import { displayPath, PartitaError } from 'partita/support';
import { count, FORMAT_OPTION } from '../Console/formatting.ts';

interface Verdict {
  readonly file: string;
  readonly valid: boolean;
  readonly line?: number | undefined;
  readonly message?: string;
}

const STDIN = '-';

function filesAt(path: string): string[] {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (path === STDIN || (stats !== undefined && !stats.isDirectory())) {
    return [path === STDIN ? path : resolve(path)];
  }
  if (stats === undefined && !isGlob(path)) {
    throw new ConsoleError('invalid_input', `There is no file or folder "${path}".`);
  }
  return stats === undefined
    ? findFiles(path, process.cwd())
    : findFiles('.', resolve(path)).filter((file) => /\.ya?ml$/i.test(file));
}

/** It needs no service, so it also runs when the kernel cannot boot. */
export class LintYamlCommand implements Command {
  static readonly definition = defineCommand({
    name: 'lint:yaml',
    description: 'Check the syntax of YAML files',
    arguments: { paths: { list: true, required: true, description: 'Files, folders or globs; "-" reads stdin' } },
    options: { format: FORMAT_OPTION },
  });

  async execute({ paths, format }: InputOf<typeof LintYamlCommand>, io: ConsoleIO): Promise<number> {
    const files = [...new Set(paths.flatMap(filesAt))];
    if (files.length === 0) {
      throw new ConsoleError('command_failed', `There is no .yml or .yaml file in ${paths.join(', ')}.`);
    }
    const verdicts = await Promise.all(files.map((file) => this.check(file, io)));
    const failures = verdicts.filter(({ valid }) => !valid).length;
    if (format === 'json') {
      io.json(verdicts);
    } else {
      verdicts.forEach(({ file, valid, message }) => (valid ? io.verbose().success(file) : io.error(message)));
      if (failures === 0) {
        io.success(`${count(files.length, 'YAML file')} checked, with no errors.`);
      } else {
        io.stderr.writeln(`${count(files.length, 'YAML file')} checked, ${failures} with errors.`);
      }
    }
    return failures === 0 ? Command.SUCCESS : Command.FAILURE;
  }

  private async check(path: string, io: ConsoleIO): Promise<Verdict> {
    const file = path === STDIN ? 'stdin' : displayPath(path);
    try {
      await (path === STDIN ? parseYaml(decodeText(await buffer(io.stdin), file), file) : loadYaml(path));
      return { file, valid: true };
    } catch (error) {
      if (!(error instanceof PartitaError)) {
        throw error;
      }
      return { file, valid: false, line: error.location?.line, message: error.message };
    }
  }
}
