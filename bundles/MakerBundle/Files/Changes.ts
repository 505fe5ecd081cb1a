import { accessSync, chmodSync, constants, existsSync, mkdirSync } from 'node:fs';
import { readFileSync, realpathSync, rmSync, statSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { type ConsoleIO, style } from 'partita/console';
import { messageOf, writeFileAtomically } from 'partita/support';
import { Module } from '../Code/Module.ts';
import { MakerError } from '../MakerError.ts';
import { TextFile } from './TextFile.ts';

export interface WriteOptions {
  readonly force?: boolean;
  readonly dryRun?: boolean;
}

interface Write {
  readonly file: TextFile;
  readonly before: Buffer | undefined;
  readonly action: 'created' | 'updated' | 'replaced';
}

function overwrite(path: string, bytes: Buffer): void {
  const target = realpathSync(path);
  const { mode } = statSync(target);
  accessSync(target, constants.W_OK);
  writeFileAtomically(target, bytes);
  chmodSync(target, mode);
}

/** The files that a generator wants to write. They are written all together or not at all. */
export class Changes {
  /** What the user should know, printed after the files. */
  readonly warnings: string[] = [];
  /** `original` is what an edited file held when it was read. */
  private readonly files = new Map<string, { file: TextFile; original?: Buffer }>();

  constructor(private readonly projectDir: string) {}

  /** Whether the file exists, or is about to. */
  has(path: string): boolean {
    return this.files.has(path) || existsSync(path);
  }

  create(path: string, text = ''): TextFile {
    const file = TextFile.create(path, text);
    this.files.set(path, { file });
    return file;
  }

  edit(path: string): TextFile {
    if (!this.files.has(path)) {
      const file = TextFile.read(path);
      this.files.set(path, { file, original: file.bytes });
    }
    return this.files.get(path)!.file;
  }

  /** Writes and lists the files. When that or `verify` fails, every file is put back. False when none differs. */
  async commit(io: ConsoleIO, { force, dryRun }: WriteOptions, verify?: () => Promise<void>): Promise<boolean> {
    const writes = this.plan();
    if (!dryRun) {
      await this.confirm(io, force ? [] : writes.filter(({ action }) => action === 'replaced'));
      await this.write(writes, verify);
    }
    for (const { file, action } of writes) {
      io.writeln(style(dryRun ? `would be ${action}` : action.padEnd(8), 'green'), ` ${this.show(file.path)}`);
      if (dryRun) {
        io.writeln(`\n${file.normalized}`);
      }
    }
    if (writes.length === 0) {
      io.writeln('There is nothing to change.');
    }
    this.warnings.forEach((warning) => io.warning(warning));
    return writes.length > 0 && !dryRun;
  }

  private show(path: string): string {
    return relative(this.projectDir, path);
  }

  private plan(): Write[] {
    return [...this.files.values()].flatMap(({ file, original }): Write[] => {
      if (original?.equals(file.bytes)) {
        return [];
      }
      if (file.path.endsWith('.ts')) {
        new Module(file).parse();
      }
      if (existsSync(file.path) && !statSync(file.path).isFile()) {
        throw new MakerError('conflict', `${this.show(file.path)} is a folder. Move it, or choose another name.`);
      }
      const before = existsSync(file.path) ? readFileSync(file.path) : undefined;
      if (original !== undefined && !before?.equals(original)) {
        const problem = `${this.show(file.path)} has changed since the command started.`;
        throw new MakerError('conflict', `${problem} Nothing was written; run it again.`);
      }
      const action = before === undefined ? 'created' : original ? 'updated' : 'replaced';
      return before?.equals(file.bytes) ? [] : [{ file, before, action }];
    });
  }

  private async confirm(io: ConsoleIO, replaced: readonly Write[]): Promise<void> {
    const names = replaced.map(({ file }) => this.show(file.path)).join(', ');
    if (replaced.length > 0 && !(await io.confirm(`Overwrite ${names}?`, { default: false }))) {
      const fix = 'Choose another name, or overwrite with --force.';
      throw new MakerError('conflict', `Nothing was written, since this exists already: ${names}. ${fix}`);
    }
  }

  private async write(writes: readonly Write[], verify?: () => Promise<void>): Promise<void> {
    const undo: Array<() => void> = [];
    try {
      for (const { file, before } of writes) {
        if (before === undefined) {
          const folder = mkdirSync(dirname(file.path), { recursive: true });
          undo.unshift(() => rmSync(folder ?? file.path, { recursive: true, force: true }));
          writeFileAtomically(file.path, file.bytes);
        } else {
          overwrite(file.path, file.bytes);
          undo.unshift(() => overwrite(file.path, before));
        }
        if (before === undefined && file.text.startsWith('#!')) {
          chmodSync(file.path, 0o755);
        }
      }
      await verify?.();
    } catch (error) {
      undo.forEach((step) => step());
      throw new MakerError('cannot_edit', `Nothing was written: ${messageOf(error)}`, { cause: error });
    }
  }
}
