import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect } from 'vitest';
import { succeed, userEnvironment } from '../support/package.ts';
import { REPOSITORY, writeFiles } from '../support/project.ts';

export const readPage = (name) => readFileSync(join(REPOSITORY, 'docs', name), 'utf8');

/** Applies hunks that are found by their text, each exactly once. */
function patch(directory, diff) {
  const [, path, body] = /^--- (\S+)\n(.*)$/s.exec(diff);
  let text = readFileSync(join(directory, path), 'utf8');
  for (const hunk of body.split('@@\n')) {
    const without = (sign) => hunk.replace(new RegExp(`^[${sign}].*\n`, 'gm'), '').replace(/^./gm, '');
    expect(text.split(without('+')), `${path} has this once:\n${without('+')}`).toHaveLength(2);
    text = text.replace(without('+'), () => without('-'));
  }
  writeFiles(directory, { [path]: text });
}

/** Runs a command that serves on a free port, for as long as `visit` takes. */
async function serve(directory, line, visit) {
  const server = spawn('sh', ['-c', line], { cwd: directory, env: userEnvironment({ PORT: '0' }), detached: true });
  const closed = once(server, 'close');
  let output = '';
  try {
    const origin = await new Promise((found, fail) => {
      for (const stream of [server.stdout, server.stderr]) {
        stream.on('data', (text) => /http:\/\/127\.0\.0\.1:\d+/.exec((output += text))?.forEach(found));
      }
      closed.then(() => fail(new Error(`"${line}" ended:\n${output}`)));
    });
    await visit(origin);
  } finally {
    if (server.exitCode === null) {
      process.kill(-server.pid, 'SIGTERM');
    }
    await closed;
  }
}

/**
 * Does what a page's code blocks say: runs commands, writes files that name themselves, and applies diffs.
 * `instead` stands in for the commands that need the network, `typed` is what commands read, and `visit` gets the
 * address of `npm start`. It gives what each command printed.
 */
export async function followPage(markdown, start, { instead = {}, typed = {}, visit = undefined as any } = {}) {
  const printed = {};
  let directory = start;
  for (const [, language, code] of markdown.matchAll(/^```(\w+)\n(.*?)^```$/gms)) {
    if (language === 'diff') {
      patch(directory, code);
    } else if (language !== 'sh') {
      writeFiles(directory, { [/^(?:\/\/|#|\{#) (\S+)/.exec(code)[1]]: code });
    }
    for (const line of language === 'sh' ? code.trim().split('\n') : []) {
      if (line in instead) {
        await instead[line](directory);
      } else if (line.startsWith('cd ')) {
        directory = resolve(directory, line.slice(3));
      } else if (line === 'npm start') {
        printed[line] = await serve(directory, line, visit).then(() => 'visited');
      } else {
        const script = `printf %s "$TYPED" | ${line}`;
        printed[line] = (await succeed(directory, ['sh', '-c', script], { TYPED: typed[line] ?? '' })).stdout;
      }
    }
  }
  return printed;
}
