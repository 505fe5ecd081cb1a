import { useApplication } from 'partita/testing';
import { expect, test } from 'vitest';
import { AppKernel } from '../app/AppKernel.ts';

// The migrations run first, and what a test writes to the database is undone after it.
const app = useApplication(AppKernel, { migrate: true });

test('the home page welcomes the visitor', async () => {
  const page = await app.client().get('/');

  expect(page).toBeSuccessful();
  expect(page).toHaveText('h1', 'Welcome');
});
