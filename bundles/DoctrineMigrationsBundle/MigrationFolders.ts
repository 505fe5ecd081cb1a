import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { findFiles, readText } from 'partita/config';
import { Migration, SchemaError } from 'partita/orm';
import { didYouMean, importModule, messageOf } from 'partita/support';

const VERSION = /^Version\d/;
const inNumericOrder = new Intl.Collator('en', { numeric: true }).compare;

interface MigrationFile {
  readonly owner: string;
  readonly name: string;
  readonly file: string;
}

function refuse(file: string, message: string, cause?: unknown): never {
  throw new SchemaError('invalid_migration', message, { location: { file }, cause });
}

function isMigrationClass(value: unknown): value is new () => Migration {
  return typeof value === 'function' && value.prototype instanceof Migration && 'up' in value.prototype;
}

async function load({ name, file }: MigrationFile): Promise<Migration | undefined> {
  // It refuses a file in a legacy encoding, whose accents would reach the database garbled.
  readText(file);
  const exported = await importModule(file).catch((error: unknown) =>
    refuse(file, `The migration cannot be loaded: ${messageOf(error)}`, error),
  );
  const type = [exported[name], exported.default].find(isMigrationClass);
  if (VERSION.test(name)) {
    return new (type ?? refuse(file, `The file must export a class ${name} that extends Migration and has up().`))();
  }
  // Any other file is a helper. One that holds a migration would never run.
  return (
    type &&
    refuse(file, `The name of a migration gives its place in the order. Name it like Version20260131235959${name}.`)
  );
}

/** The folders of migrations, by the name of their owner: `App` or a bundle. They are read anew on each use. */
export class MigrationFolders {
  constructor(private readonly folders: Readonly<Record<string, string>>) {}

  /** By version, in the order of their numbers. Of equal numbers, a bundle's comes before the application's. */
  async load(): Promise<Map<string, Migration>> {
    const migrations = new Map<string, Migration>();
    for (const entry of this.files()) {
      const [version, migration] = [`${entry.owner}:${entry.name}`, await load(entry)];
      if (migration !== undefined) {
        migrations.set(
          version,
          migrations.has(version) ? refuse(entry.file, `There are two files for ${version}.`) : migration,
        );
      }
    }
    return migrations;
  }

  /** The full name of an owner, given with or without `Bundle`. */
  ownerOf(name = 'App'): string {
    const owners = Object.keys(this.folders);
    const owner = [name, `${name}Bundle`].find((candidate) => owners.includes(candidate));
    if (owner === undefined) {
      const hint = didYouMean(name, owners) || ` There are: ${owners.join(', ')}.`;
      throw new SchemaError('unknown_migration', `"${name}" has no folder of migrations.${hint}`);
    }
    return owner;
  }

  /** Writes a migration that comes after all the others, and gives its file. */
  async add(owner: string, sourceOf: (className: string) => string): Promise<string> {
    const numbers = this.files().map(({ name }) => Number(/^Version(\d{14})(?!\d)/.exec(name)?.[1] ?? 0));
    const now = Number(new Date().toISOString().replace(/\D/g, '').slice(0, 14));
    const name = `Version${Math.max(now, Math.max(0, ...numbers) + 1)}`;
    const file = join(this.folders[owner]!, `${name}.ts`);
    await mkdir(this.folders[owner]!, { recursive: true });
    await writeFile(file, sourceOf(name), { flag: 'wx' });
    return file;
  }

  private files(): MigrationFile[] {
    const files = Object.entries(this.folders).flatMap(([owner, folder]) =>
      findFiles('**/*', folder)
        .filter((file) => /(?<!\.(d|test|spec))\.m?[jt]s$/.test(file))
        .filter((file) => !file.endsWith('.js') || !existsSync(file.replace(/js$/, 'ts')))
        .map((file) => ({ owner, file, name: basename(file).replace(/\.\w+$/, '') })),
    );
    return files.sort((left, right) => inNumericOrder(left.name, right.name));
  }
}
