import { randomBytes } from 'node:crypto';
import { isPlainObject } from '../support/index.ts';
import { ProfilerError } from './ProfilerError.ts';

export const FORMAT_VERSION = 1;
export const MAX_SUB_REQUESTS = 100;

const MAX_DEPTH = 160;
const LATEST_TIME = 8.64e15;

/** What a search shows of a request. */
export interface ProfileSummary {
  readonly token: string;
  /** When it began, in milliseconds since 1970. */
  readonly time: number;
  readonly method: string;
  readonly url: string;
  readonly status: number;
  /** Empty when it is not known, as is `route`. */
  readonly ip: string;
  readonly route: string;
  /** In milliseconds. */
  readonly duration: number;
  readonly isImported: boolean;
}

/** The data of each collector, by its name. Augment it to type that of your own. */
export interface CollectedData {
  [name: string]: unknown;
}

/** All that was kept of a request. It is plain JSON. */
export interface Profile extends ProfileSummary {
  readonly version: number;
  readonly collectors: CollectedData;
  /** Why a collector's data is missing or not whole, by its name. */
  readonly notes: Record<string, string>;
  /** The sub-requests. The token of each is its parent's, a hyphen and a number. */
  readonly children: readonly Profile[];
}

let lastStamp = 0;

/** Tokens cannot be guessed, and sort by age. */
export function newToken(): string {
  lastStamp = Math.max(lastStamp + 1, Date.now() * 1000);
  return lastStamp.toString(36).padStart(11, '0') + randomBytes(6).toString('hex');
}

export function isToken(text: string): boolean {
  return /^[a-z\d]{23}$/.test(text);
}

function refuse(problem: string): never {
  throw new ProfilerError('invalid_profile', `This is not a profile: ${problem}. Use a file that "Export" gave.`);
}

function isTooDeep(value: unknown, depth: number): boolean {
  const isNested = typeof value === 'object' && value !== null;
  return isNested && (depth > MAX_DEPTH || Object.values(value).some((inner) => isTooDeep(inner, depth + 1)));
}

function adopt(data: unknown, token: string, budget: { left: number }): Profile {
  const given = isPlainObject(data) ? data : refuse('it is no JSON object');
  const field = <T>(name: string, isValid: (value: unknown) => boolean): T =>
    isValid(given[name]) ? (given[name] as T) : refuse(`"${name}" is missing or malformed`);
  const text = (name: string): string => field(name, (value) => typeof value === 'string' && value.length <= 100_000);
  const number = (name: string): number =>
    field(name, (value) => typeof value === 'number' && value >= 0 && value <= LATEST_TIME);
  if (number('version') > FORMAT_VERSION) {
    const message = `The profile has format ${String(given.version)}, and this release reads up to ${FORMAT_VERSION}. Upgrade Partita.`;
    throw new ProfilerError('invalid_profile', message);
  }
  if (budget.left-- < 0) {
    refuse(`it has more than ${MAX_SUB_REQUESTS} sub-requests`);
  }
  return {
    version: FORMAT_VERSION,
    token,
    time: number('time'),
    method: text('method'),
    url: text('url'),
    status: number('status'),
    ip: text('ip'),
    route: text('route'),
    duration: number('duration'),
    isImported: true,
    collectors: field('collectors', isPlainObject),
    notes: field(
      'notes',
      (value) => isPlainObject(value) && Object.values(value).every((note) => typeof note === 'string'),
    ),
    children: field<unknown[]>('children', Array.isArray).map((child, at) =>
      adopt(child, `${token}-${at + 1}`, budget),
    ),
  };
}

/** Reads an exported profile and gives it new tokens. The collectors' data stays unchecked: panels only print it. */
export function parseProfile(bytes: Uint8Array): Profile {
  const encoding = { 0xff: 'utf-16le', 0xfe: 'utf-16be' }[bytes[0] ?? 0] ?? 'utf-8';
  let data: unknown;
  try {
    data = JSON.parse(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch (error) {
    refuse(error instanceof SyntaxError ? `it is not JSON (${error.message})` : 'it is not saved as UTF-8');
  }
  if (isTooDeep(data, 0)) {
    refuse(`it nests more than ${MAX_DEPTH} levels deep`);
  }
  return adopt(data, newToken(), { left: MAX_SUB_REQUESTS });
}
