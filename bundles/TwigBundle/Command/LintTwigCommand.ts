import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { decodeText, findFiles, isGlob, readText } from 'partita/config';
import { Command, ConsoleError, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { Router } from 'partita/routing';
import { displayPath, type MaybePromise, PartitaError } from 'partita/support';
import { type Environment, TwigError } from 'partita/twig';
import { findRouteProblems } from './findRouteProblems.ts';

interface Subject {
  readonly file: string;
  read(): MaybePromise<string>;
}

function filesAt(path: string): string[] {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats === undefined && !isGlob(path)) {
    throw new ConsoleError('invalid_input', `There is no file or folder "${path}".`);
  }
  if (stats === undefined) {
    return findFiles(path, process.cwd());
  }
  return stats.isDirectory() ? findFiles('.', resolve(path)).filter((file) => file.endsWith('.twig')) : [resolve(path)];
}

export class LintTwigCommand implements Command {
  static readonly definition = defineCommand({
    name: 'lint:twig',
    description: 'Check templates for syntax errors and for unknown filters, functions, templates and routes',
    arguments: {
      paths: { list: true, description: 'Files, folders or globs; "-" reads stdin. By default, all templates' },
    },
    options: {
      syntaxOnly: { type: 'boolean', description: "Check only the syntax, as for another project's templates" },
      format: { choices: ['txt', 'json'], default: 'txt', description: 'The output format' },
    },
  });

  constructor(
    private readonly twig: Environment,
    private readonly router: Router,
  ) {}

  async execute({ paths, syntaxOnly, format }: InputOf<typeof LintTwigCommand>, io: ConsoleIO): Promise<number> {
    const found = paths.length === 0 ? this.allTemplates() : paths.flatMap((path) => this.subjectsAt(path, io));
    if (found.length === 0 && paths.length > 0) {
      throw new ConsoleError('command_failed', `There is no .twig file in ${paths.join(', ')}.`);
    }
    const verdicts = [];
    for (const subject of new Map(found.map((item) => [item.file, item])).values()) {
      const errors = (await this.check(subject, syntaxOnly)).map(({ location, message }) => ({
        line: location?.line,
        message,
      }));
      verdicts.push({ file: displayPath(subject.file), valid: errors.length === 0, errors });
    }
    const failures = verdicts.filter(({ valid }) => !valid).length;
    if (format === 'json') {
      io.json(verdicts);
    } else {
      verdicts.forEach(({ file, valid, errors }) =>
        valid ? io.verbose().success(file) : errors.forEach(({ message }) => io.error(message)),
      );
      const checked = `${verdicts.length} template${verdicts.length === 1 ? '' : 's'} checked`;
      if (failures === 0) {
        io.success(`${checked}, with no errors.`);
      } else {
        io.stderr.writeln(`${checked}, ${failures} with errors.`);
      }
    }
    return failures === 0 ? Command.SUCCESS : Command.FAILURE;
  }

  private allTemplates(): Subject[] {
    const { loader } = this.twig;
    const sources = (loader.list?.() ?? []).flatMap((name) => loader.find(name) ?? []);
    return sources.map((source) => ({ file: source.file ?? source.name, read: () => source.read() }));
  }

  private subjectsAt(path: string, io: ConsoleIO): Subject[] {
    return path === '-'
      ? [{ file: 'stdin', read: async () => decodeText(await buffer(io.stdin), 'stdin') }]
      : filesAt(path).map((file) => ({ file, read: () => readText(file) }));
  }

  private async check(subject: Subject, syntaxOnly: boolean): Promise<PartitaError[]> {
    const origin = { name: subject.file, file: subject.file };
    const problems: PartitaError[] = [];
    try {
      const code = await subject.read();
      problems.push(...this.twig.lint(code, origin, { syntaxOnly }));
      if (!syntaxOnly) {
        problems.push(...findRouteProblems(this.twig.parse(code, origin), subject.file, this.router));
      }
    } catch (error) {
      if (!(error instanceof PartitaError)) {
        throw error;
      }
      // A template that does not parse has been reported by lint().
      problems.push(...(error instanceof TwigError ? [] : [error]));
    }
    return problems.sort((left, right) => (left.location?.line ?? 0) - (right.location?.line ?? 0));
  }
}
