import { randomBytes } from 'node:crypto';
import type { Response } from '../../http-foundation/index.ts';
import { HttpCacheError } from '../HttpCacheError.ts';
import type { Include, Part } from './Include.ts';

const TEXT = /^text\/|[/+]xml\b/i;

/** Marks the places of one response's fragments by a random word, which no text from a user can know. */
export class Placeholders {
  private readonly word = `esi${randomBytes(16).toString('hex')}`;
  private readonly includes: Include[] = [];

  add(include: Include): string {
    return `${this.word}${this.includes.push(include) - 1}${this.word}`;
  }

  /** The body as texts and includes, or null when it has no placeholder. */
  split(response: Response): Part[] | null {
    const type = response.headers.get('content-type') ?? 'text/html';
    const { content } = response;
    const pieces = (typeof content === 'string' ? content : Buffer.from(content).toString()).split(this.word);
    if (response.isStreamed ? type.startsWith('text/html') : pieces.length > 1 && !TEXT.test(type)) {
      throw new HttpCacheError(
        'invalid_fragment',
        `render_esi() cannot fill ${response.isStreamed ? 'a streamed response' : `a response of the type ${type}`}. Use render().`,
      );
    }
    const parts = pieces.map((piece, position) => (position % 2 === 0 ? piece : this.includes[Number(piece)]));
    if (parts.length % 2 === 0 || parts.includes(undefined)) {
      throw new HttpCacheError('invalid_fragment', 'A filter has cut the output of render_esi(). Print it as it is.');
    }
    return parts.length === 1 ? null : (parts as Part[]);
  }
}
