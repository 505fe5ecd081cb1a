import { useApplication } from 'partita/testing';
import { expect, test } from 'vitest';
import { TestKernel } from './app/TestKernel.ts';

const app = useApplication(TestKernel, {
  async prepare(application) {
    expect(await application.runCommand('doctrine:schema:update --force --complete -n')).toHaveExitCode(0);
  },
});

test('the bundle serves its page', async () => {
  const page = await app.client().get('__PREFIX__');

  expect(page).toBeSuccessful();
  expect(page).toHaveElement('h1');
});
