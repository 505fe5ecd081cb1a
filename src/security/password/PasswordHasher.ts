import { hash as digest, timingSafeEqual } from 'node:crypto';
import { assertHashable, isHashable, type PasswordHasherInterface } from './PasswordHasherInterface.ts';

const BCRYPT = /^\$2[aby]\$(\d\d)\$/;
const ARGON2 = /^\$argon2(?:id|i|d)\$/;
const BCRYPT_MAX_BYTES = 72;

export interface PasswordHasherOptions {
  /** By default `argon2id`. `plaintext` is for tests. */
  algorithm?: 'argon2id' | 'bcrypt' | 'plaintext' | undefined;
  /** For Argon2id, in KiB. By default 65,536. */
  memoryCost?: number | undefined;
  /** For Argon2id, the number of passes. By default 3. */
  timeCost?: number | undefined;
  /** For bcrypt. By default 13. */
  cost?: number | undefined;
  /** Hashers that read further kinds of hashes. */
  migrateFrom?: readonly PasswordHasherInterface[] | undefined;
}

/** bcrypt ignores what follows 72 bytes or a NUL. Such a password is digested first, in the way that Symfony does it. */
function fitForBcrypt(password: string): string {
  const fits = Buffer.byteLength(password) <= BCRYPT_MAX_BYTES && !password.includes('\0');
  return fits ? password : digest('sha512', password, 'base64');
}

async function hashBcrypt(password: string, cost: number): Promise<string> {
  const { hash } = await import('@node-rs/bcrypt');
  // `2y` is PHP's name for the same algorithm.
  return (await hash(fitForBcrypt(password), cost)).replace(/^\$2b/, () => '$2y');
}

async function verifyBcrypt(hash: string, password: string): Promise<boolean> {
  const { verify } = await import('@node-rs/bcrypt');
  const fitted = fitForBcrypt(password);
  // PHP's own password_hash() cuts a long password instead.
  return (await verify(fitted, hash)) || (fitted !== password && !password.includes('\0') && verify(password, hash));
}

async function verifyArgon2(hash: string, password: string): Promise<boolean> {
  const { parseOptions, verify } = await import('@node-rs/argon2');
  try {
    parseOptions(hash);
  } catch {
    return false;
  }
  return verify(hash, password);
}

/** Writes Argon2id or bcrypt, and reads every Argon2 and bcrypt hash, PHP's included. The work runs off the main thread. */
export class PasswordHasher implements PasswordHasherInterface {
  private readonly algorithm: NonNullable<PasswordHasherOptions['algorithm']>;
  private readonly argon2: { memoryCost: number; timeCost: number; parallelism: number };
  private readonly cost: number;
  private readonly older: readonly PasswordHasherInterface[];

  constructor(options: PasswordHasherOptions = {}) {
    this.algorithm = options.algorithm ?? 'argon2id';
    this.argon2 = { memoryCost: options.memoryCost ?? 65_536, timeCost: options.timeCost ?? 3, parallelism: 1 };
    this.cost = options.cost ?? 13;
    this.older = options.migrateFrom ?? [];
  }

  async hash(password: string): Promise<string> {
    assertHashable(password);
    switch (this.algorithm) {
      case 'argon2id':
        return (await import('@node-rs/argon2')).hash(password, this.argon2);
      case 'bcrypt':
        return hashBcrypt(password, this.cost);
      case 'plaintext':
        return password;
    }
  }

  async verify(hash: string, password: string): Promise<boolean> {
    if (!isHashable(password)) {
      return false;
    }
    // A real hash never reaches a plaintext hasher, to which the hash itself would be the password.
    if (ARGON2.test(hash) || BCRYPT.test(hash)) {
      return ARGON2.test(hash) ? verifyArgon2(hash, password) : verifyBcrypt(hash, password);
    }
    for (const hasher of this.older) {
      if (await hasher.verify(hash, password)) {
        return true;
      }
    }
    return (
      this.algorithm === 'plaintext' &&
      timingSafeEqual(digest('sha256', hash, 'buffer'), digest('sha256', password, 'buffer'))
    );
  }

  needsRehash(hash: string): boolean {
    switch (this.algorithm) {
      case 'argon2id':
        return !hash.startsWith(`$argon2id$v=19$m=${this.argon2.memoryCost},t=${this.argon2.timeCost},p=1$`);
      case 'bcrypt':
        return Number(BCRYPT.exec(hash)?.[1]) !== this.cost;
      case 'plaintext':
        return false;
    }
  }
}
