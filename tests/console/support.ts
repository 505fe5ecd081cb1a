import { PassThrough } from 'node:stream';
import { Application } from 'partita/console';

/** A command from a definition and a function. */
export function commandOf(definition, execute = (_input, _io) => {}) {
  return new (class TestCommand {
    static definition = definition;
    execute = execute;
  })();
}

/** An application with the one command `go`. */
export function applicationOf(execute, definition = {}, options = {}) {
  return new Application(options).add(commandOf({ name: 'go', ...definition }, execute));
}

/** Streams that claim to be a terminal. What is printed collects in `stdout.text` and `stderr.text`. */
export function createTerminal({ env = {}, isTTY = true, columns = 80 } = {}) {
  const output = () => {
    const stream = Object.assign(new PassThrough(), { isTTY, columns, rows: 24, text: '' });
    return stream.on('data', (chunk) => (stream.text += chunk));
  };
  const stdin = Object.assign(new PassThrough(), { isTTY, setRawMode() {} });
  return { stdin, stdout: output(), stderr: output(), env };
}
