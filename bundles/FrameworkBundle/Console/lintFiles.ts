import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { decodeText, findFiles, isGlob, readText } from 'partita/config';
import { Command, ConsoleError, type ConsoleIO } from 'partita/console';
import { displayPath, PartitaError } from 'partita/support';
import { count, FORMAT_OPTION } from './formatting.ts';

/** The arguments and options of a command that calls `lintFiles`. */
export const LINT_INPUT = {
  arguments: { paths: { list: true, required: true, description: 'Files, folders or globs; "-" reads stdin' } },
  options: { format: FORMAT_OPTION },
} as const;

export interface Linter {
  /** As in "3 YAML files". */
  readonly kind: string;
  /** Which files of a folder to check. */
  readonly extensions: readonly string[];
  /** Returns the errors in a file, or throws the first. */
  check(source: string, file: string): readonly PartitaError[];
}

interface Verdict {
  readonly file: string;
  readonly valid: boolean;
  readonly line?: number | undefined;
  readonly message?: string;
}

const STDIN = '-';

function filesAt(path: string, extensions: readonly string[]): string[] {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (path === STDIN || (stats !== undefined && !stats.isDirectory())) {
    return [path === STDIN ? path : resolve(path)];
  }
  if (stats === undefined && !isGlob(path)) {
    throw new ConsoleError('invalid_input', `There is no file or folder "${path}".`);
  }
  return stats === undefined
    ? findFiles(path, process.cwd())
    : findFiles('.', resolve(path)).filter((file) => extensions.some((ending) => file.toLowerCase().endsWith(ending)));
}

async function verdictsOn(path: string, linter: Linter, io: ConsoleIO): Promise<Verdict[]> {
  const file = path === STDIN ? 'stdin' : displayPath(path);
  let errors: readonly PartitaError[];
  try {
    errors =
      path === STDIN
        ? linter.check(decodeText(await buffer(io.stdin), file), file)
        : linter.check(readText(path), path);
  } catch (error) {
    if (!(error instanceof PartitaError)) {
      throw error;
    }
    errors = [error];
  }
  return errors.length === 0
    ? [{ file, valid: true }]
    : errors.map(({ location, message }) => ({ file, valid: false, line: location?.line, message }));
}

/** Checks the files that the paths name, prints the result and returns the exit code. */
export async function lintFiles(
  input: { paths: string[]; format: string },
  io: ConsoleIO,
  linter: Linter,
): Promise<number> {
  const { kind, extensions } = linter;
  const files = [...new Set(input.paths.flatMap((path) => filesAt(path, extensions)))];
  if (files.length === 0) {
    throw new ConsoleError(
      'command_failed',
      `There is no ${extensions.join(' or ')} file in ${input.paths.join(', ')}.`,
    );
  }
  const results = await Promise.all(files.map((file) => verdictsOn(file, linter, io)));
  const failures = results.filter(([first]) => !first?.valid).length;
  if (input.format === 'json') {
    io.json(results.flat());
  } else {
    results.flat().forEach(({ file, valid, message }) => (valid ? io.verbose().success(file) : io.error(message)));
    const checked = `${count(files.length, `${kind} file`)} checked`;
    if (failures === 0) {
      io.success(`${checked}, with no errors.`);
    } else {
      io.stderr.writeln(`${checked}, ${failures} with errors.`);
    }
  }
  return failures === 0 ? Command.SUCCESS : Command.FAILURE;
}
