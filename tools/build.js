// Compiles the framework to `dist/`: JavaScript, declarations and the bundles' resources.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, realpathSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';

const project = realpathSync(join(import.meta.dirname, '..'));
const target = join(project, 'dist');
const compiler = join(project, 'node_modules/typescript/bin/tsc');

/** npm runs `prepare` to pack, to install from git, and after installing the checkout's own dependencies. */
function isInstallingTheCheckout() {
  const { npm_lifecycle_event: script, npm_command: command = '', npm_config_local_prefix: prefix } = process.env;
  const isOwnCommand = prefix !== undefined && existsSync(prefix) && realpathSync(prefix) === project;
  return script === 'prepare' && isOwnCommand && !['pack', 'publish'].includes(command);
}

/**
 * Prints to stderr, since the output of `npm pack` is the tarball's name.
 * @param {string} program @param {string[]} words
 */
function run(program, ...words) {
  execFileSync(program, words, { cwd: project, stdio: ['ignore', 2, 2] });
}

async function build() {
  rmSync(target, { recursive: true, force: true });
  run(process.execPath, compiler, '-p', 'tsconfig.build.json');
  for (const area of ['src', 'bundles']) {
    cpSync(join(project, area), join(target, area), {
      recursive: true,
      filter: (path) => statSync(path).isDirectory() || !/(\.ts|README\.md)$/.test(path),
    });
  }
  // Imported only now, since it needs the dependencies.
  const { link } = await import('./link.js');
  await Promise.all(readdirSync(join(target, 'src')).map((component) => link(join(target, 'src', component))));
}

if (!isInstallingTheCheckout()) {
  if (existsSync(compiler)) {
    await build();
  } else {
    run(process.execPath, 'tools/ensure-installed.js');
    // This process is the machine's Node, which may be too old for the build.
    run(join(project, 'node_modules/node/bin', process.platform === 'win32' ? 'node.exe' : 'node'), 'tools/build.js');
  }
}
