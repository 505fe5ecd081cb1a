import './matchers/register.ts';

export { Client } from './client/Client.ts';
export type { BrowserPage } from './client/BrowserPage.ts';
export type { TestApplication } from './TestApplication.ts';
export { TestingError } from './TestingError.ts';
export { useApplication } from './useApplication.ts';
