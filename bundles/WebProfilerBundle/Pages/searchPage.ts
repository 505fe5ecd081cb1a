import type { InputBag } from 'partita/http-foundation';
import { html, type Html, type Profiler } from 'partita/profiler';
import { badge, empty, milliseconds, statusBadge, table } from './widgets.ts';

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS'];
const STATUSES = { 2: '2xx', 3: '3xx', 4: '4xx', 5: '5xx' };
const MINUTES = { 1: 'Last minute', 15: 'Last 15 minutes', 60: 'Last hour', 1440: 'Last day' };

function select(query: InputBag, name: string, any: string, options: Readonly<Record<string, string>>): Html {
  const items = Object.entries(options).map(
    ([value, label]) => html`<option value="${value}" ${query.get(name) === value && 'selected'}>${label}</option>`,
  );
  return html`<select name="${name}" aria-label="${name}">
    <option value="">${any}</option>
    ${items}
  </select>`;
}

/** The stored requests that fit the query, with the forms that search, import and clear. */
export function searchPage(profiler: Profiler, query: InputBag, root: string): Html {
  const minutes = Number(query.get('minutes'));
  const found = profiler.find({
    text: query.get('text')?.trim(),
    method: query.get('method'),
    status: query.get('status'),
    ip: query.get('ip')?.trim(),
    since: minutes > 0 ? new Date(Date.now() - minutes * 60_000) : undefined,
  });
  const rows = found.map(({ token, status, method, url, route, duration, ip, time, isImported }) => [
    statusBadge(status),
    method,
    html`<a href="${root}/${token}">${url.replace(/^https?:\/\/[^/]*/, '')}</a>
      ${isImported && badge('imported', 'warning')}`,
    route,
    milliseconds(duration),
    ip,
    new Date(time).toLocaleString('sv'),
  ]);
  return html`<main class="alone">
    <form class="controls" action="${root}" role="search">
      <input
        name="text"
        type="search"
        value="${query.get('text')}"
        placeholder="Part of a URL or of a route"
        aria-label="URL or route"
      />
      ${select(query, 'method', 'Any method', Object.fromEntries(METHODS.map((method) => [method, method])))}
      ${select(query, 'status', 'Any status', STATUSES)} ${select(query, 'minutes', 'Any time', MINUTES)}
      <input name="ip" size="12" value="${query.get('ip')}" placeholder="Any address" aria-label="Client address" />
      <button class="primary">Search</button>
    </form>
    ${rows.length === 0 ? empty('No stored request fits.') : table(['Status', 'Method', '*URL', 'Route', '#Time', 'Client', 'At'], rows)}
    <div class="controls">
      <form class="controls" method="post" action="${root}/import" enctype="multipart/form-data">
        <input type="file" name="file" accept=".json,application/json" required aria-label="An exported profile" />
        <button>Import</button>
      </form>
      <form method="post" action="${root}/clear"><button>Delete all profiles</button></form>
    </div>
  </main>`;
}
