#!/usr/bin/env node
// Plain JavaScript that imports only Node's own modules, so that Node 20 can start it.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { createProject } from './createProject.js';
import { encodingOf, manifest, UsageError } from './support.js';

const USAGE = `Partita ${manifest.version}

Usage:
  partita new DIR [--from SPEC] [--no-install]    Write a new project and install it
  partita COMMAND ...                             Inside a project: the same as app/console

Options of "new":
  --from SPEC     Where the project gets Partita: a tarball, a git URL, a checkout or a version.
                  By default, where this copy came from.
  --no-install    Only write the files`;

/**
 * @param {string} directory
 * @returns {string | undefined}
 */
function findConsole(directory) {
  const file = join(directory, 'app/console');
  if (existsSync(file) && existsSync(join(directory, 'package.json'))) {
    return file;
  }
  return dirname(directory) === directory ? undefined : findConsole(dirname(directory));
}

/** @param {string[]} args */
function runNew(args) {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { from: { type: 'string' }, 'no-install': { type: 'boolean' }, help: { type: 'boolean', short: 'h' } },
  });
  if (values.help) {
    return console.log(USAGE);
  }
  if (positionals.length !== 1 || !positionals[0]) {
    throw new UsageError('Name one folder for the project: partita new shop');
  }
  createProject(positionals[0], { from: values.from, install: !values['no-install'] });
}

/** @param {string} file The project's `app/console`. */
async function runConsole(file) {
  const manifestFile = join(file, '../../package.json');
  if (encodingOf(readFileSync(manifestFile)) !== 'utf-8') {
    console.error(`${manifestFile} is in UTF-16, which neither Node nor npm can read. Save it as UTF-8.`);
    process.exitCode = 1;
    return;
  }
  // The kernel finds its project by the script that was started.
  process.argv[1] = file;
  await import(pathToFileURL(file).href);
}

const [command, ...rest] = process.argv.slice(2);
const projectConsole = findConsole(process.cwd());

if (command !== 'new' && projectConsole !== undefined) {
  await runConsole(projectConsole);
} else {
  try {
    if (command === 'new') {
      runNew(rest);
    } else if (command === '--version' || command === '-V') {
      console.log(manifest.version);
    } else if (command === undefined || ['help', '--help', '-h'].includes(command)) {
      console.log(USAGE);
    } else {
      throw new UsageError(`Outside a project the one command is "new", not "${command}".\n\n${USAGE}`);
    }
  } catch (error) {
    const { message, code } = /** @type {NodeJS.ErrnoException} */ (error);
    console.error(message);
    process.exitCode = error instanceof UsageError || code?.startsWith('ERR_PARSE_ARGS') ? 2 : 1;
  }
}
