import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { runCommand } from 'partita/framework-bundle';
import { Client } from 'partita/testing';
import { AppKernel } from '../../app/AppKernel.ts';
import { REPOSITORY } from './project.ts';

/** Serves the demo on a free port, with a filled database of its own. */
export async function startDemo({ environment = 'test', env = {} } = {}) {
  mkdirSync(join(REPOSITORY, 'var/tests'), { recursive: true });
  const varDir = mkdtempSync(join(REPOSITORY, 'var/tests/demo-'));
  const variables = {
    APP_SECRET: crypto.randomUUID().repeat(2),
    DATABASE_URL: `sqlite:///${varDir}/demo.sqlite`,
    ...env,
  };
  const kernel = new AppKernel({ environment, projectDir: REPOSITORY, varDir, env: variables });
  const { exitCode, stderr } = await runCommand(kernel, 'app:prepare');
  if (exitCode !== 0) {
    throw new Error(stderr);
  }
  const { url } = await kernel.listen({ port: 0, host: '127.0.0.1' });
  const stop = async () => {
    await kernel.shutdown();
    rmSync(varDir, { recursive: true, force: true });
  };
  return { kernel, url, stop };
}

/** A client that has sent the login form with the password of the demo accounts. */
export async function logIn(kernel, email) {
  const client = new Client(kernel);
  await client.get('/login');
  await client.submitForm('Log in', { _username: email, _password: 'partita-demo' });
  return client;
}
