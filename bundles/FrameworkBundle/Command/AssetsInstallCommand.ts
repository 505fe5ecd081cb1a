import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type Command, ConsoleError, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { Kernel, ResourceLocator } from 'partita/http-kernel';
import { displayPath, messageOf, writeFileAtomically } from 'partita/support';
import { count } from '../Console/formatting.ts';
import { installAssets } from '../Console/installAssets.ts';

/** Lists the folders that this command made, which are the only ones that it removes. */
const MANIFEST = '.installed.json';

function readManifest(directory: string): string[] {
  try {
    const { folders } = JSON.parse(readFileSync(join(directory, MANIFEST), 'utf8')) as { folders: string[] };
    return folders.filter((folder) => /^[\p{L}\p{N}_$-]+$/u.test(folder));
  } catch {
    return [];
  }
}

export class AssetsInstallCommand implements Command {
  static readonly definition = defineCommand({
    name: 'assets:install',
    description: "Put each bundle's Resources/public into the public folder",
    arguments: { target: { default: 'web/public', description: 'The public folder, relative to the project' } },
    options: { symlink: { type: 'boolean', description: 'Link to the files instead of copying them' } },
    help: "BlogBundle's files go to bundles/blog. Files in app/Resources/BlogBundle/public replace them one by one.",
  });

  constructor(
    private readonly kernel: Kernel,
    private readonly locator: ResourceLocator,
  ) {}

  execute({ target, symlink }: InputOf<typeof AssetsInstallCommand>, io: ConsoleIO): void {
    const publicDir = resolve(this.kernel.projectDir, target);
    if (target !== AssetsInstallCommand.definition.arguments.target.default && !existsSync(publicDir)) {
      throw new ConsoleError('invalid_input', `The folder ${displayPath(publicDir)} does not exist. Create it first.`);
    }
    const directory = join(publicDir, 'bundles');
    const bundles = this.findBundles();
    const folders = bundles.map(({ folder }) => folder);
    try {
      mkdirSync(directory, { recursive: true });
      for (const { name, folder, sources } of bundles) {
        installAssets(sources, join(directory, folder), symlink);
        io.writeln(`${name} -> ${displayPath(join(directory, folder))}`);
      }
      for (const stale of readManifest(directory).filter((folder) => !folders.includes(folder))) {
        rmSync(join(directory, stale), { recursive: true, force: true });
        io.writeln(`Removed ${displayPath(join(directory, stale))}, which no bundle provides any more.`);
      }
      writeFileAtomically(join(directory, MANIFEST), JSON.stringify({ version: 1, folders }));
    } catch (error) {
      const hint = (error as NodeJS.ErrnoException).syscall === 'symlink' ? ' Run it without --symlink.' : '';
      throw new ConsoleError('command_failed', `Cannot install the assets: ${messageOf(error)}.${hint}`, {
        cause: error,
      });
    }
    io.success(`${symlink ? 'Linked' : 'Copied'} the assets of ${count(bundles.length, 'bundle')}.`);
  }

  private findBundles(): Array<{ name: string; folder: string; sources: string[] }> {
    return this.kernel.bundles
      .map(({ name }) => ({
        name,
        folder: name.replace(/(?<=.)Bundle$/, '').toLowerCase(),
        sources: this.locator.locateAll(`@${name}/Resources/public`),
      }))
      .filter(({ sources }) => sources.length > 0);
  }
}
