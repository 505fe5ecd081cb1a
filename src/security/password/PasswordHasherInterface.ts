import type { MaybePromise } from '../../support/index.ts';
import { SecurityError } from '../SecurityError.ts';

const MAX_PASSWORD_BYTES = 4096;

/** Hashes and checks passwords. */
export interface PasswordHasherInterface {
  hash(password: string): MaybePromise<string>;
  /** Whether the password fits. A hash of an unknown kind is no error, and fits nothing. */
  verify(hash: string, password: string): MaybePromise<boolean>;
  /** Whether `hash()` would now use another algorithm or other costs. */
  needsRehash(hash: string): boolean;
}

export function isHashable(password: string): boolean {
  return password !== '' && Buffer.byteLength(password) <= MAX_PASSWORD_BYTES;
}

export function assertHashable(password: string): void {
  if (typeof password !== 'string' || !isHashable(password)) {
    throw new SecurityError(
      'invalid_password',
      `A password is text of 1 to ${MAX_PASSWORD_BYTES} bytes. Validate its length before hashing it.`,
    );
  }
}
