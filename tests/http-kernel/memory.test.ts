import { once } from 'node:events';
import { connect } from 'node:net';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, onTestFinished, test } from 'vitest';
import { createProject } from '../support/project.ts';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

test.each(['/plain', '/streamed'])('an idle connection does not keep the scope of its request to %s', async (path) => {
  const project = createProject({
    'config/config.yml': 'services: { App\\: { resource: ../app } }',
    'config/routing.yml': 'app: { resource: ../app/Controller/ }',
    'app/Controller/HomeController.ts': `
      import { Controller, Route } from 'partita';
      import { Scope } from 'partita/scope';
      export const scopes: WeakRef<Scope>[] = [];
      export class HomeController extends Controller {
        @Route('/plain') plain() { return [scopes.push(new WeakRef(Scope.current))]; }
        @Route('/streamed') streamed() { this.plain(); return this.stream(async function* () { yield 'text'; }); }
      }
    `,
  });
  const { url } = await project.kernel({ environment: 'prod' }).listen({ port: 0 });
  const { scopes } = await project.import('app/Controller/HomeController.ts');
  for (let count = 0; count < 10; count++) {
    const socket = connect(new URL(url).port, '127.0.0.1');
    onTestFinished(() => socket.destroy());
    socket.write(`GET ${path} HTTP/1.1\r\nhost: localhost\r\n\r\n`);
    await once(socket, 'data');
  }
  expect(scopes).toHaveLength(10);
  // The engine's own caches may hold on to the first and the last.
  await expect
    .poll(() => (collectGarbage(), scopes.filter((scope) => scope.deref()).length), { timeout: 10_000 })
    .toBeLessThan(3);
});
