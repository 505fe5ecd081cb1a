import { copyFileSync, mkdirSync, readdirSync, realpathSync, renameSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';

function filesBelow(directory: string, prefix = ''): Array<[name: string, source: string]> {
  return readdirSync(directory).flatMap((entry) => {
    const [name, source] = [join(prefix, entry), join(directory, entry)];
    return statSync(source).isDirectory() ? filesBelow(source, name) : [[name, source]];
  });
}

/** Relative, so that the project can move. */
function link(source: string, path: string): void {
  symlinkSync(relative(realpathSync(dirname(path)), realpathSync(source)), path);
}

function build(sources: readonly string[], target: string, asLinks: boolean): void {
  if (asLinks && sources.length === 1) {
    link(sources[0]!, target);
    return;
  }
  mkdirSync(target);
  for (const [name, source] of new Map(sources.toReversed().flatMap((directory) => filesBelow(directory)))) {
    mkdirSync(dirname(join(target, name)), { recursive: true });
    (asLinks ? link : copyFileSync)(source, join(target, name));
  }
}

/** Makes `target` hold the files of all `sources`, of which the first wins. If that fails, `target` stays as it was. */
export function installAssets(sources: readonly string[], target: string, asLinks: boolean): void {
  const staged = join(dirname(target), `.${basename(target)}.${process.pid}`);
  try {
    build(sources, staged, asLinks);
    rmSync(target, { recursive: true, force: true });
    renameSync(staged, target);
  } finally {
    rmSync(staged, { recursive: true, force: true });
  }
}
