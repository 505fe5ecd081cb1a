import { formatLocation } from '../../support/index.ts';
import type { ErrorDescription, Frame } from './describeError.ts';
import type { Problem } from './Problem.ts';

const STYLE = `
:root { color-scheme: light dark; --muted: light-dark(#5d6470, #9aa3b2); --panel: light-dark(#f4f5f7, #1e2229); --alert: light-dark(#b3261e, #ff8a80); }
body { font: 1rem/1.55 system-ui, sans-serif; max-width: 60rem; margin: 0 auto; padding: 3rem 1.25rem; overflow-wrap: anywhere; }
h1 { font-size: 1.6rem; margin: 0 0 .5rem; }
h2 { font-size: 1rem; margin: 2rem 0 .25rem; color: var(--alert); }
p, summary, .library { color: var(--muted); }
.message { font-size: 1.15rem; color: inherit; white-space: pre-wrap; margin: 0 0 1rem; }
pre { background: var(--panel); border-radius: .5rem; padding: .75rem 0; margin: .25rem 0 1rem; overflow-x: auto; font: .85rem/1.6 ui-monospace, monospace; }
pre span { display: block; padding: 0 1rem; min-width: max-content; }
pre span[data-line]::before { content: attr(data-line); display: inline-block; width: 3rem; color: var(--muted); }
.culprit { background: light-dark(#fde3e1, #4a2320); }
summary { cursor: pointer; }`;

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function page({ status, title }: Problem, body: string): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<title>${status} ${escape(title)}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${status} ${escape(title)}</h1>
${body}
</body>
</html>
`;
}

function frameLine(frame: Frame): string {
  return `<span${frame.isOwn ? '' : ' class="library"'}>${escape(`${formatLocation(frame)}  ${frame.callee}`)}</span>`;
}

function section({ name, message, frames, excerpt }: ErrorDescription, position: number): string {
  const lines = excerpt?.lines.map(
    ([line, text]) =>
      `<span data-line="${line}"${line === excerpt.location.line ? ' class="culprit"' : ''}>${escape(text)}</span>`,
  );
  return [
    `<h2>${position > 0 ? 'Caused by ' : ''}${escape(name)}</h2>`,
    `<p class="message">${escape(message)}</p>`,
    excerpt ? `<code>${escape(formatLocation(excerpt.location))}</code><pre>${lines?.join('')}</pre>` : '',
    frames.length > 0
      ? `<details${excerpt ? '' : ' open'}><summary>Stack</summary><pre>${frames.map(frameLine).join('')}</pre></details>`
      : '',
  ].join('\n');
}

/** The page for visitors. */
export function publicPage(problem: Problem): string {
  const general = problem.status >= 500 ? 'Something went wrong on our side. Please try again later.' : '';
  return page(
    problem,
    `<p>${escape(problem.status === 404 ? 'There is no page at this address.' : (problem.detail ?? general))}</p>`,
  );
}

/** The page for developers, with source lines, stacks and causes. */
export function debugPage(problem: Problem, errors: readonly ErrorDescription[]): string {
  return page(problem, errors.map(section).join('\n'));
}
