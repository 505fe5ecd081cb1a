import { existsSync } from 'node:fs';
import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import { displayPath } from 'partita/support';
import type { Environment, FilesystemLoader } from 'partita/twig';

/** The kind of a global, and not its value, which may be a secret. */
function kindOf(value: unknown): string {
  if (typeof value !== 'object' || value === null) {
    return value === null ? 'null' : typeof value;
  }
  return 'then' in value ? 'service' : (value.constructor?.name ?? 'Object');
}

export class DebugTwigCommand implements Command {
  static readonly definition = defineCommand({
    name: 'debug:twig',
    description: 'List filters, functions, tests, tags, globals and folders, or show which file a template name means',
    arguments: { name: { description: 'The name of a template' } },
    options: {
      filter: { description: 'Show only the names that contain this text' },
      format: { choices: ['txt', 'json'], default: 'txt', description: 'The output format' },
    },
  });

  constructor(
    private readonly files: FilesystemLoader,
    private readonly twig: Environment,
  ) {}

  execute({ name, filter = '', format }: InputOf<typeof DebugTwigCommand>, io: ConsoleIO): void {
    if (name === undefined) {
      this.showLanguage(filter.toLowerCase(), format === 'json', io);
    } else {
      this.showTemplate(name, format === 'json', io);
    }
  }

  private showTemplate(name: string, isJson: boolean, io: ConsoleIO): void {
    // Loading what is not there raises the error that names the folders and the near names.
    const { file } = this.twig.loader.find(name) ?? this.twig.load(name);
    const overridden = this.files
      .candidates(name)
      .filter((candidate) => candidate !== file && existsSync(candidate))
      .map(displayPath);
    const shown = file === undefined ? null : displayPath(file);
    if (isJson) {
      io.json({ name, file: shown, overridden });
      return;
    }
    io.definitionList({ Template: name, File: shown ?? '(from a loader without files)' });
    if (overridden.length > 0) {
      io.section('It overrides');
      io.listing(overridden);
    }
  }

  private showLanguage(search: string, isJson: boolean, io: ConsoleIO): void {
    const select = <T>(entries: Array<readonly [string, T]>): Record<string, T> =>
      Object.fromEntries(
        entries
          .filter(([name]) => name.toLowerCase().includes(search))
          .sort(([left], [right]) => left.localeCompare(right, 'en')),
      );
    const [filters, functions, tests] = (['filter', 'function', 'test'] as const).map((kind) =>
      select(this.twig.callables(kind).map(({ name, parameters }) => [name, parameters])),
    );
    const tags = Object.keys(select(this.twig.tags.map((name) => [name, true])));
    const globals = select(Object.entries(this.twig.globals).map(([name, value]) => [name, kindOf(value)]));
    const folders = [...this.files.paths].map(
      ([namespace, paths]) =>
        [namespace && `@${namespace}`, paths.filter((path) => existsSync(path)).map(displayPath)] as const,
    );
    const paths = select(folders.filter(([, found]) => found.length > 0));
    if (isJson) {
      io.json({ filters, functions, tests, tags, globals, paths });
      return;
    }
    const signatures = (table: Record<string, readonly string[]> = {}): string[] =>
      Object.entries(table).map(([name, parameters]) =>
        parameters.length === 0 ? name : `${name}(${parameters.join(', ')})`,
      );
    const sections = Object.entries({
      Filters: signatures(filters),
      Functions: signatures(functions),
      Tests: signatures(tests),
      Tags: tags,
      Globals: Object.entries(globals).map(([name, kind]) => `${name}: ${kind}`),
      Folders: Object.entries(paths).map(([namespace, found]) => `${namespace || '(main)'}: ${found.join(', ')}`),
    }).filter(([, lines]) => lines.length > 0);
    for (const [title, lines] of sections) {
      io.section(title);
      io.listing(lines);
    }
    if (sections.length === 0) {
      io.note(`No name contains "${search}".`);
    }
  }
}
