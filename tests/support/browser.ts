import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { missing } from './servers.ts';

const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** Headless Chromium from `TEST_CHROMIUM` or the PATH, or undefined when there is none. */
export async function launchBrowser() {
  const onPath = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    process.env.PATH.split(delimiter).map((directory) => join(directory, name)),
  );
  const executablePath = process.env.TEST_CHROMIUM ?? onPath.find(existsSync);
  return executablePath === undefined ? missing('Chromium') : chromium.launch({ executablePath, args: FLAGS });
}
