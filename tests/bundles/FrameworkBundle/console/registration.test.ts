import { runCommand } from 'partita/framework-bundle';
import { expect, test } from 'vitest';
import { createProject, errorOf } from '../../../support/project.ts';

const commandClass = (className, name, body = `io.write('${className}');`) => `
  import { type Command, defineCommand } from 'partita/console';
  export class ${className} implements Command {
    static readonly definition = defineCommand({ name: '${name}' });
    execute(_input, io) { ${body} }
  }`;

test('commands are found by type, autowired, made only to run, and can be renamed, replaced and decorated', async () => {
  const kernel = await createProject({
    'config/config.yml': `
      services:
        App\\: { resource: ../app/ }
        App\\MyAbout: { tags: [{ name: console.command, priority: 1 }] }
        App\\Loud: { decorates: App\\Plain }
        hola:
          class: App\\Greet
          arguments: { $word: Hola }
          tags: [{ name: console.command, command: 'app:hola', description: In Spanish }]
    `,
    'app/Greet.ts': `
      import { Command, ConsoleTerminateEvent, defineCommand } from 'partita/console';
      import { AsEventListener } from 'partita/event-dispatcher';
      import { Kernel } from 'partita/http-kernel';
      export class Greet extends Command {
        static readonly definition = defineCommand({ name: 'app:greet', aliases: ['hi'], arguments: { name: {} } });
        constructor(private readonly kernel: Kernel, private readonly word: string = 'Hello') { super(); }
        execute({ name }, io) { io.write(this.word, ' ', name, ' in ', this.kernel.environment); }
      }
      export class Farewell {
        @AsEventListener() onEnd(event: ConsoleTerminateEvent) { event.io.stderr.write('bye ', event.command); }
      }
    `,
    'app/MyAbout.ts': commandClass('MyAbout', 'about'),
    'app/Plain.ts': commandClass('Plain', 'app:plain'),
    'app/Loud.ts': `
      import type { Command } from 'partita/console';
      export class Loud implements Command {
        constructor(private readonly inner: Command) {}
        execute(input, io) { this.inner.execute(input, io); io.write('!'); }
      }
    `,
  }).boot();

  expect((await runCommand(kernel, 'list app')).stdout).toMatch(/app:greet +\[hi\]\n +app:hola +In Spanish\n/);
  expect((await runCommand(kernel, 'hi --help')).stdout).toContain('app:greet [options] [<name>]');
  expect(kernel.container.initialized('App\\Greet')).toBe(false);
  expect(await runCommand(kernel, 'hi Ann')).toMatchObject({ stdout: 'Hello Ann in test', stderr: 'bye app:greet' });
  expect([kernel.container.initialized('App\\Greet'), kernel.container.initialized('hola')]).toEqual([true, false]);
  expect((await runCommand(kernel, 'app:hola Ann')).stdout).toBe('Hola Ann in test');
  expect((await runCommand(kernel, 'about')).stdout).toBe('MyAbout');
  expect((await runCommand(kernel, 'app:plain')).stdout).toBe('Plain!');
});

test.each([
  [commandClass('Mine', 'about'), /"console.command.about" and "App\\Mine" both are the command "about".*priority: 1/],
  [commandClass('Mine', 'a b'), /app\/Mine.ts:\d+: Mine cannot be a command: "a b" cannot be a name/],
])('a wrong command stops the boot (%#)', async (source, message) => {
  const project = createProject({ 'config/config.yml': 'services: { App\\Mine: ~ }', 'app/Mine.ts': source });
  expect((await errorOf(project.boot())).message).toMatch(message);
});
