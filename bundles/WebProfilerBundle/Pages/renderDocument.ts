import type { Request } from 'partita/http-foundation';
import { html, type Html } from 'partita/profiler';

export const PROFILER_PATH = '/_profiler';

/** The profiler's path as the client sees it, below any mount path. */
export function rootOf(request: Request): string {
  return request.basePath + PROFILER_PATH;
}

/** A whole page in the profiler's style. */
export function renderDocument(title: string, root: string, body: Html): string {
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="robots" content="noindex" />
        <title>${title} · Partita profiler</title>
        <link rel="icon" href="data:," />
        <link rel="stylesheet" href="${root}/page.css" />
        <link rel="stylesheet" href="${root}/panels.css" />
        <link rel="stylesheet" href="${root}/pictures.css" />
      </head>
      <body>
        ${body}
      </body>
    </html>`.toString();
}
