import { execFileSync } from 'node:child_process';
import { Application, ConsoleCommandEvent, ConsoleErrorEvent, ConsoleTerminateEvent } from 'partita/console';
import { EventDispatcher } from 'partita/event-dispatcher';
import { Scope } from 'partita/scope';
import { PartitaError } from 'partita/support';
import { describe, expect, test } from 'vitest';
import { applicationOf, commandOf } from './support.ts';

function createShop() {
  const application = new Application({ name: 'Shop', version: '1.2' });
  const definitions = [
    { name: 'cache:clear', description: 'Clear it', aliases: ['cc'] },
    { name: 'cache:warmup' },
    { name: 'cache:pool:clear' },
    { name: 'user:create' },
    { name: 'user:count' },
    { name: 'users-purge' },
    { name: 'secret:wipe', hidden: true },
  ];
  definitions.forEach((definition) => application.add(commandOf(definition, (_, io) => io.write(definition.name))));
  return application;
}

function throwing(error) {
  return () => {
    throw error;
  };
}

describe('finding a command', () => {
  test.each([
    ['c:c', 'cache:clear'],
    ['cc', 'cache:clear'],
    ['CACHE:W', 'cache:warmup'],
    ['c:p:c', 'cache:pool:clear'],
    ['secret:wipe', 'secret:wipe'],
  ])('%s runs %s', async (typed, name) => {
    expect(await createShop().capture(typed)).toMatchObject({ exitCode: 0, stdout: name });
  });

  test.each([
    ['cache:claer', /There is no command "cache:claer". Did you mean "cache:clear"\?/],
    ['make:count', /Did you mean "user:count"\?/],
    ['u:c', /user:count\n {2}user:create/],
    ['user', /user:count\n {2}user:create/],
    ['s:w', /There is no command "s:w". Run "list"/],
    ['constructor', /There is no command/],
    ['list cahce', /Did you mean "cache"\?/],
    ['--nope', /There is no option "--nope"/],
  ])('%s runs nothing, and says what there is', async (typed, message) => {
    expect(await createShop().capture(typed)).toMatchObject({
      exitCode: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });

  test('no command lists the visible ones by namespace', async () => {
    const { stdout } = await createShop().capture([]);
    expect(stdout).toMatch(/^Shop 1.2\n/);
    expect(stdout).toMatch(/\n cache\n {2}cache:clear +Clear it \[cc\]\n/);
    expect(stdout).not.toMatch(/secret|_complete/);
    expect((await createShop().capture('--version')).stdout).toBe('Shop 1.2\n');
    const { commands } = JSON.parse((await createShop().capture('list user --format=json')).stdout);
    expect(commands.map(({ name }) => name)).toEqual(['user:count', 'user:create']);
  });

  test('help needs no valid input and does not run the command', async () => {
    const application = applicationOf(throwing(new Error('ran')), {
      help: 'At length.',
      arguments: { userName: { required: true, description: 'Who' } },
      options: { limit: { type: 'integer', short: 'l', default: 3 }, warmup: { type: 'boolean', default: true } },
    });
    const { stdout, exitCode } = await application.capture('go --wrong -h');
    expect(exitCode).toBe(0);
    expect(stdout).toContain('user-name  Who [required]');
    expect(stdout).toMatch(/-l, --limit=LIMIT +\[default: 3\]\n +--\[no-\]warmup[^]*At length\./);
    expect((await application.capture('help go')).stdout).toBe(stdout);
    expect(JSON.parse((await application.capture('help go --format=json')).stdout).options.limit.default).toBe(3);
  });
});

describe('running a command', () => {
  test.each([
    [undefined, 0],
    [3, 3],
    [false, 1],
    [256, 255],
    [-1, 255],
  ])('returning %s exits with %s', async (result, exitCode) => {
    expect((await applicationOf(() => result).capture('go')).exitCode).toBe(exitCode);
  });

  test('a PartitaError is its message, and has its stack and causes with -v', async () => {
    const error = new PartitaError('x', 'No luck.', { cause: new TypeError('deep') });
    const application = applicationOf(throwing(error));
    expect(await application.capture('go -q')).toEqual({
      exitCode: 1,
      stdout: '',
      stderr: '[ERROR] No luck.\n',
      error,
    });
    expect((await application.capture('go -v')).stderr).toMatch(/No luck.\n {4}at [^]*Caused by: TypeError: deep/);
  });

  test('any other error has its stack, even one that is its own cause', async () => {
    const error = new RangeError('Oops');
    error.cause = error;
    expect((await applicationOf(throwing(error)).capture('go')).stderr).toMatch(/RangeError: Oops\n {4}at /);
    expect(await applicationOf(throwing(undefined)).capture('go')).toMatchObject({ exitCode: 1 });
  });

  test('each run has a scope of its own, which closes even after an error', async () => {
    const scopes = new Set();
    let closed = 0;
    const application = applicationOf(() => {
      scopes.add(Scope.current);
      Scope.current.onClose(() => closed++);
      throw new Error('late');
    });
    await Promise.all([application.capture('go'), application.capture('go')]);
    expect([scopes.size, closed]).toEqual([2, 2]);
  });

  test('a command runs another with its own verbosity and answers', async () => {
    const application = applicationOf(async (_, io) => {
      io.write(await io.ask('First?'));
      return io.runCommand(['inner']);
    });
    const inner = async (_, io) => (io.write(await io.ask('Second?'), io.verbosity), 4);
    application.add(commandOf({ name: 'inner' }, inner));
    expect(await application.capture('go -vv', { answers: ['a', 'b'] })).toMatchObject({ exitCode: 4, stdout: 'ab2' });
  });

  test('io.signal stops a command that runs until it is told to', async () => {
    const stop = new AbortController();
    const application = applicationOf(async (_, io) => {
      const stopped = new Promise((resolve) => io.signal.addEventListener('abort', resolve));
      io.write('up ');
      await stopped;
      io.write('down');
    });
    const result = await application.capture('go', { signal: stop.signal, onOutput: () => stop.abort() });
    expect(result).toMatchObject({ exitCode: 0, stdout: 'up down' });
  });
});

describe('events', () => {
  function listening(execute, listeners) {
    const dispatcher = new EventDispatcher();
    listeners.forEach(([event, listener]) => dispatcher.addListener(event, listener));
    return applicationOf(execute, { arguments: { name: {} } }, { dispatcher });
  }

  test('listeners change the input and the exit code', async () => {
    const application = listening(
      ({ name }, io) => io.write(name),
      [
        [ConsoleCommandEvent, (event) => (event.input.name += `@${event.command}`)],
        [ConsoleTerminateEvent, (event) => (event.exitCode = 7)],
      ],
    );
    expect(await application.capture('g Ann')).toMatchObject({ exitCode: 7, stdout: 'Ann@go' });
  });

  test('a disabled command does not run', async () => {
    const application = listening(throwing(new Error('ran')), [['console.command', (event) => event.disableCommand()]]);
    expect(await application.capture('go')).toMatchObject({ exitCode: 113, stderr: '' });
  });

  test('an error listener replaces or handles the error, and terminate follows', async () => {
    const seen = [];
    const application = listening(throwing(new Error('first')), [
      [
        ConsoleErrorEvent,
        (event) => Object.assign(event, { error: new PartitaError('x', 'second'), exitCode: Number(event.input.name) }),
      ],
      [ConsoleTerminateEvent, ({ exitCode }) => seen.push(exitCode)],
    ]);
    expect(await application.capture('go 9')).toMatchObject({ exitCode: 9, stderr: '[ERROR] second\n' });
    expect(await application.capture('go 0')).toMatchObject({ exitCode: 0, stderr: '' });
    expect(seen).toEqual([9, 0]);
  });

  test("a failing error listener does not hide the command's error", async () => {
    const application = listening(throwing(new Error('first')), [[ConsoleErrorEvent, throwing(new Error('second'))]]);
    expect((await application.capture('go')).stderr).toMatch(/first[^]*second/);
  });
});

describe('completion', () => {
  class Deploy {
    static definition = {
      name: 'app:deploy',
      arguments: { stage: { choices: ['live', 'local'] }, hosts: { list: true } },
      options: { format: { choices: ['txt', 'json'], short: 'f' }, warmup: { type: 'boolean', default: true } },
    };
    execute() {}
    suggest(parameter) {
      return [`${parameter}-1`];
    }
  }

  test.each([
    [['cache:'], ['cache:clear', 'cache:pool:clear', 'cache:warmup']],
    [['sec'], []],
    [['a:d', '--no-w'], ['--no-warmup']],
    [['a:d', '--format=j'], ['--format=json']],
    [['a:d', '-f', 't'], ['txt']],
    [['a:d', '-f', 'txt', 'li'], ['live']],
    [['a:d', 'live', 'x', ''], ['hosts-1']],
    [['help', 'app'], ['app:deploy']],
    [['unknown', ''], []],
  ])('%j completes to %j', async (words, expected) => {
    const { stdout, exitCode } = await createShop()
      .add(new Deploy())
      .capture(['_complete', '--', ...words]);
    expect([exitCode, stdout.split('\n').slice(0, -1)]).toEqual([0, expected]);
  });

  test.skipIf(process.platform === 'win32')('bash gets only what follows the last colon', async () => {
    const { stdout: script } = await createShop().capture('completion bash --program=shop');
    const session = `${script}
      shop() { [[ "$*" == '_complete -- -v cache:c' ]] && echo cache:clear; }
      COMP_LINE='shop -v cache:c later'; COMP_POINT=15; _partita_shop; echo "\${COMPREPLY[@]}"`;
    expect(execFileSync('bash', ['-c', session], { encoding: 'utf8' })).toBe('clear\n');
  });

  test('a program name that a shell would interpret is refused', async () => {
    expect(await createShop().capture(['completion', 'zsh', '--program=a b'])).toMatchObject({
      exitCode: 2,
      stdout: '',
    });
  });
});
