import { afterAll, expect, test } from 'vitest';
import { launchBrowser } from '../support/browser.ts';
import { startDemo } from '../support/demo.ts';
import { png } from '../support/images.ts';

const browser = await launchBrowser();
afterAll(() => browser?.close());

test.skipIf(!browser)('a visitor registers, writes, comments, resets the password and logs out', async (context) => {
  const { kernel, url, stop } = await startDemo();
  context.onTestFinished(stop);
  const mailbox = await kernel.container.get('mailer.mailbox');
  const page = await browser.newPage({ baseURL: url, viewport: { width: 360, height: 740 } });
  context.onTestFinished(() => page.close());
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));

  const texts = (selector) => page.locator(selector).allInnerTexts();
  const field = (label) => page.getByLabel(label, { exact: true });
  const fill = async (values) => {
    for (const [label, value] of Object.entries(values)) {
      await field(label).fill(value);
    }
  };
  /** Clicks a link or a button that loads a page, and checks that the page fits the phone. */
  const follow = async (name) => {
    const target = page.locator('a, button').getByText(name, { exact: true }).first();
    await Promise.all([page.waitForEvent('load'), target.click()]);
    expect(await page.evaluate('document.documentElement.scrollWidth'), page.url()).toBe(360);
  };
  const openMail = async (subject) => page.goto((await mailbox.one({ to: 'new@example.org', subject })).links[0]);
  const logIn = async (password) => {
    await fill({ 'Email address': 'new@example.org', Password: password });
    await Promise.all([page.waitForEvent('load'), field('Password').press('Enter')]);
  };

  // Register and confirm.
  await page.goto('/');
  await follow('Log in');
  await follow('Create an account');
  await fill({ 'Email address': 'new@example.org', 'Public name': 'Newcomer' });
  await fill({ 'New password': 'first password', 'Repeat the password': 'first password' });
  await follow('Create the account');
  await openMail('Confirm your address');
  await fill({ Password: 'first password' });
  await follow('Confirm and log in');
  expect(await texts('[role=status]')).toEqual(['Your address is confirmed.']);
  await follow('Log out');

  // Log in, and arrive at the page that asked for it.
  await page.goto('/admin/posts');
  await logIn('first password');
  expect(await texts('h1')).toEqual(['Your posts']);

  // Write. The first file is no image, and what was typed survives its refusal.
  await follow('New post');
  await fill({ Title: 'From a phone', Summary: 'Short.', Text: 'One.\n\nTwo.', Tag: 'twig' });
  await field('Category').selectOption('Web');
  for (const tag of ['mistake', 'Mobile']) {
    await page.getByRole('button', { name: 'Add a tag' }).click();
    await page.keyboard.type(tag);
  }
  await page.getByRole('button', { name: 'Remove this tag' }).nth(1).click();
  await field('Cover').setInputFiles({ name: 'cover.png', mimeType: 'image/png', buffer: Buffer.from('text') });
  await follow('Save');
  expect(await field('Cover').getAttribute('aria-invalid')).toBe('true');
  await field('Cover').setInputFiles({ name: 'cover.png', mimeType: 'image/png', buffer: png(800, 300) });
  await follow('Save');
  expect(await texts('.post :is(h1, .author, .byline a, .content p, .tags a)')).toEqual([
    'From a phone',
    'Newcomer',
    'Web',
    'One.',
    'Two.',
    'mobile',
    'twig',
  ]);
  expect(await page.locator('.cover').evaluate((image) => image.naturalWidth)).toBe(800);

  // Comment in both languages, and edit in French.
  await fill({ 'Your comment': 'Hello' });
  await follow('Post the comment');
  await follow('Français');
  await fill({ 'Votre commentaire': 'Déjà vu' });
  await follow('Publier le commentaire');
  expect(await texts('.comments :is(h2, .text)')).toEqual(['2 commentaires', 'Hello', 'Déjà vu']);
  await follow('Modifier cet article');
  await page.getByRole('button', { name: 'Retirer cette étiquette' }).first().click();
  await follow('Enregistrer');
  expect([page.url(), await texts('.post .tags a')]).toEqual([`${url}/fr/blog/from-a-phone`, ['twig']]);

  // Another author's post.
  await page.goto('/blog/overriding-a-bundle');
  expect(await page.getByText('Edit this post').count()).toBe(0);
  expect((await page.goto('/admin/posts/1/edit')).status()).toBe(403);

  // Reset the password.
  await page.goto('/blog');
  await follow('Log out');
  await follow('Log in');
  await follow('Forgot your password?');
  await fill({ 'Email address': 'new@example.org' });
  await follow('Send the link');
  await openMail('Reset your password');
  await fill({ 'New password': 'second password', 'Repeat the password': 'second password' });
  await follow('Save the password');
  await logIn('first password');
  expect(await page.getByRole('alert').count()).toBe(1);
  await logIn('second password');

  await follow('Log out');
  await page.goto('/admin/posts');
  expect([page.url(), problems]).toEqual([`${url}/login`, []]);
});
