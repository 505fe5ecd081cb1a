import type { Response } from '../../http-foundation/index.ts';
import type { Part } from '../fragments/Include.ts';

/** A response that is the gateway's own to change, before its fragments are filled in. */
export interface Answer {
  readonly response: Response;
  readonly parts: readonly Part[] | null;
  /** The parameters of `Cache-Status` (RFC 9211). */
  readonly trace: string;
}
