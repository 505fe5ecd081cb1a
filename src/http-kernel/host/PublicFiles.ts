import { readdirSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { createRequire } from 'node:module';
import type send from 'send';

export interface PublicFilesOptions {
  readonly directory: string;
  /** Seconds for which a client may keep a file without asking again. */
  readonly maxAge: number;
  /** Whether to notice files that appear while the server runs. */
  readonly watch: boolean;
}

function firstSegmentOf(url: string): string {
  let end = 1;
  while (end < url.length && url[end] !== '/' && url[end] !== '?' && url[end] !== '#') {
    end++;
  }
  return url.slice(1, end);
}

/** Serves the one public folder. A request whose first segment is not in it costs no look at the disk. */
export class PublicFiles {
  private entries: ReadonlySet<string> | undefined;

  constructor(private readonly options: PublicFilesOptions) {}

  /** Whether the request may be for a file. */
  mayHave({ method, url = '/' }: IncomingMessage): boolean {
    return (method === 'GET' || method === 'HEAD') && url[0] === '/' && this.has(firstSegmentOf(url));
  }

  /** Sends the file, or calls `otherwise` when there is none. */
  serve(message: IncomingMessage, target: ServerResponse, otherwise: () => void): void {
    const path = message.url!.split(/[?#]/, 1)[0]!;
    const { directory, maxAge } = this.options;
    const dotfiles = /^\/\.well-known(\/[\w-][\w.-]*)+$/.test(path) ? 'allow' : 'ignore';
    const library = createRequire(import.meta.url)('send') as typeof send;
    library(message, path, { root: directory, index: false, dotfiles, maxAge: maxAge * 1000 })
      .on('headers', () => target.setHeader('x-content-type-options', 'nosniff'))
      .on('directory', otherwise)
      .on('error', ({ status, headers }: { status?: number; headers?: Record<string, string> }) => {
        if (target.headersSent) {
          target.destroy();
        } else if (status === 412 || status === 416) {
          target.writeHead(status, headers).end();
        } else {
          otherwise();
        }
      })
      .pipe(target);
  }

  private has(segment: string): boolean {
    if (this.entries === undefined || this.options.watch) {
      this.entries = new Set(this.list());
    }
    try {
      return this.entries.has(segment.includes('%') ? decodeURIComponent(segment) : segment);
    } catch {
      return false;
    }
  }

  private list(): string[] {
    try {
      return readdirSync(this.options.directory);
    } catch {
      return [];
    }
  }
}
