import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { runCommand } from 'partita/framework-bundle';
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
