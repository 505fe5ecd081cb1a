import { redactText } from '../../logger/index.ts';
import { formatLocation } from '../../support/index.ts';
import type { ErrorDescription, Excerpt, Frame } from './describeError.ts';
import { escape, page } from './pages.ts';
import type { Problem } from './Problem.ts';
import type { LoggedRecord, RequestLog } from './RequestLog.ts';

const STYLE = `
:root { --panel: light-dark(#f6f7f9, #1b1f27); --line: light-dark(#e1e4ea, #2d333f); --alert: light-dark(#b3261e, #ff8a80); }
html { border-top: 5px solid var(--alert); background: light-dark(#fff, #12151b); }
body { max-width: 68rem; padding: 2rem 1.25rem 5rem; }
h1 { font-size: .9rem; font-weight: 600; color: var(--muted); }
h2 { font-size: 1rem; margin: 2.25rem 0 .25rem; color: var(--alert); }
h1 + h2 { margin-top: .75rem; }
h2 code { margin-left: .5rem; font-weight: 400; color: var(--muted); }
#logs { color: inherit; margin-bottom: .5rem; }
.message { font-size: 1.1rem; color: inherit; white-space: pre-wrap; margin: 0 0 1rem; }
h1 + h2 + .message { font-size: 1.4rem; line-height: 1.35; font-weight: 600; }
code, pre, .frames { font: .82rem/1.65 ui-monospace, monospace; }
figure { margin: .5rem 0 1rem; border: 1px solid var(--line); border-radius: .6rem; overflow: hidden; }
figcaption { padding: .45rem 1rem; border-bottom: 1px solid var(--line); }
pre { margin: 0; padding: .6rem 0; background: var(--panel); overflow-x: auto; }
.detail { margin-bottom: 1rem; padding: .6rem 1rem; border-radius: .6rem; white-space: pre-wrap; }
pre span { display: block; padding: 0 1rem; min-width: max-content; }
pre span::before { content: attr(data-line); display: inline-block; width: 3rem; color: var(--muted); }
.culprit { background: light-dark(#fde3e1, #4a2320); box-shadow: inset 3px 0 var(--alert); }
summary { cursor: pointer; }
.stack > summary, .library, .channel, .debug, .info { color: var(--muted); }
.frames { padding: .5rem 0 0 1rem; }
table { width: 100%; border-collapse: collapse; font-size: .88rem; }
td { padding: .4rem .9rem .4rem 0; border-top: 1px solid var(--line); vertical-align: top; }
td:not(:last-child) { white-space: nowrap; width: 1%; }
td pre { padding: .6rem 1rem; margin-top: .4rem; border-radius: .4rem; white-space: pre-wrap; }
.error { color: var(--alert); font-weight: 600; }
.warn { color: light-dark(#946200, #f2c14e); font-weight: 600; }`;

const text = (value: string): string => escape(redactText(value));

function source({ location, lines }: Excerpt): string {
  const rows = lines.map(
    ([line, code]) =>
      `<span data-line="${line}"${line === location.line ? ' class="culprit"' : ''}>${text(code)}</span>`,
  );
  return `<figure><figcaption><code>${escape(formatLocation(location))}</code></figcaption><pre>${rows.join('')}</pre></figure>`;
}

function frameLine(frame: Frame): string {
  const label = escape(`${formatLocation(frame)} ${frame.callee}`);
  return frame.excerpt === undefined
    ? `<div${frame.isOwn ? '' : ' class="library"'}>${label}</div>`
    : `<details><summary>${label}</summary>${source(frame.excerpt)}</details>`;
}

function section({ name, message, code, frames, excerpt }: ErrorDescription, position: number): string {
  const stack = `<summary>Stack</summary><div class="frames">${frames.map(frameLine).join('')}</div>`;
  // What follows the first line is a statement, a code frame or a list, and needs its columns.
  const [headline = '', ...rest] = text(message).split('\n');
  const detail = rest.join('\n').replace(/^\n+/, '').trimEnd();
  return [
    `<h2>${position > 0 ? 'Caused by ' : ''}${escape(name)}${code ? ` <code>${escape(code)}</code>` : ''}</h2>`,
    `<p class="message">${headline}</p>`,
    detail && `<pre class="detail">${detail}</pre>`,
    excerpt ? source(excerpt) : '',
    frames.length > 0 ? `<details class="stack"${excerpt ? '' : ' open'}>${stack}</details>` : '',
  ].join('\n');
}

function logRow({ level, channel, message, context }: LoggedRecord): string {
  const content =
    context === undefined
      ? escape(message)
      : `<details><summary>${escape(message)}</summary><pre>${escape(JSON.stringify(context, null, 2))}</pre></details>`;
  return `<tr><td class="${level}">${level}</td><td class="channel">${escape(channel)}</td><td>${content}</td></tr>`;
}

function logs({ records, dropped }: RequestLog): string {
  const note = dropped > 0 ? `<p>${dropped} earlier records are only in the log file.</p>` : '';
  return records.length === 0 ? '' : `<h2 id="logs">Logs</h2>${note}<table>${records.map(logRow).join('\n')}</table>`;
}

/** The page for developers, with source lines, stacks, causes and the request's logs. */
export function debugPage(problem: Problem, errors: readonly ErrorDescription[], log: RequestLog | undefined): string {
  return page(problem, [...errors.map(section), log === undefined ? '' : logs(log)].join('\n'), STYLE);
}
