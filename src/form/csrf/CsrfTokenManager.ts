import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import type { Session } from '../../http-foundation/index.ts';
import { watchCheck } from '../../scope/index.ts';

/** The session key, which carries the version of what is stored there. */
const KEY = '_csrf.v1';
const SIZE = 24;
const TOKEN = /^[\w-]{64}$/;

function sign(secret: string, id: string): Buffer {
  return createHmac('sha256', secret).update(id).digest().subarray(0, SIZE);
}

function xor(bytes: Uint8Array, mask: Uint8Array): Uint8Array {
  return bytes.map((byte, index) => byte ^ mask[index]!);
}

/** Tokens that show a request to come from one of the application's own pages. A session holds one secret for them all. */
export class CsrfTokenManager {
  /** @internal */
  constructor(private readonly requests: { readonly session: Session }) {}

  /** A token for the purpose `id`. It is masked anew each time, so that a compressed page does not give it away. */
  async getToken(id: string): Promise<string> {
    const { session } = this.requests;
    const secret =
      (await session.get<string>(KEY)) ??
      (await session.update<string>(KEY, (current) => current ?? randomBytes(32).toString('base64url')));
    const mask = randomBytes(SIZE);
    return Buffer.concat([mask, xor(sign(secret, id), mask)]).toString('base64url');
  }

  /** Whether `token` was made for this session and `id`. It starts no session. */
  isTokenValid(id: string, token: unknown): Promise<boolean> {
    return watchCheck('isTokenValid', this.verify(id, token));
  }

  /** Ends every token of the session. Do it at login. */
  clear(): void {
    this.requests.session.remove(KEY);
  }

  private async verify(id: string, token: unknown): Promise<boolean> {
    if (typeof token !== 'string' || !TOKEN.test(token)) {
      return false;
    }
    const secret = await this.requests.session.get<string>(KEY);
    const bytes = Buffer.from(token, 'base64url');
    return secret !== undefined && timingSafeEqual(xor(bytes.subarray(SIZE), bytes), sign(secret, id));
  }
}
