import './matchers/register.ts';

export { Client, type ClientOptions } from './client/Client.ts';
export type { CookieJar } from './client/CookieJar.ts';
export type { Page } from './client/Page.ts';
export type { TestApplication, TestApplicationOptions } from './TestApplication.ts';
export { TestingError } from './TestingError.ts';
export { useApplication } from './useApplication.ts';
