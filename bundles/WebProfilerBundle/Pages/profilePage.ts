import { type DataCollectorInterface, html, type Html, type PanelContext, showValue } from 'partita/profiler';
import { messageOf } from 'partita/support';
import { describePanels, type Panel } from './describePanels.ts';
import { badge, empty, icon, milliseconds, statusBadge } from './widgets.ts';

async function contentOf({ collector, data }: Panel, context: PanelContext): Promise<Html> {
  if (data === undefined) {
    return empty('This profile has no data for the panel.');
  }
  try {
    return html`${(await collector?.render?.(data, context)) ?? html`<div class="card">${showValue(data, 3)}</div>`}`;
  } catch (error) {
    return html`<p class="card error">The panel cannot show this data: ${messageOf(error)}</p>`;
  }
}

function menuItem({ name, label, icon: path, summary }: Panel, isCurrent: boolean): Html {
  return html`<a
    href="?panel=${encodeURIComponent(name)}"
    class="${summary === undefined && 'idle'}"
    aria-current="${String(isCurrent)}"
  >
    ${icon(path)}<span>${label}</span>${typeof summary?.value === 'number' && badge(summary.value, summary.tone)}
  </a>`;
}

function heading({ profile, root }: PanelContext): Html {
  const { token, status, method, url, time, duration, ip, route, isImported } = profile;
  const parent = token.split('-').slice(0, -1).join('-');
  return html`<header class="request">
    <h1>${statusBadge(status)} <span class="method">${method}</span> <span>${url}</span></h1>
    <p>
      ${isImported && badge('imported', 'warning')}
      ${parent && html`<span>A sub-request of <a href="${root}/${parent}">this request</a></span>`}
      ${route && html`<span>${route}</span>`} <span>${milliseconds(duration)}</span>
      <span>${new Date(time).toLocaleString('sv')}</span> ${ip && html`<span>${ip}</span>`}
      <a href="${root}/${token}/export">Export</a>
    </p>
  </header>`;
}

/** A profile with the panel that the query names; by default its exception, or else the request. */
export async function profilePage(
  context: PanelContext,
  collectors: readonly DataCollectorInterface[],
): Promise<Html | undefined> {
  const { profile, query } = context;
  const panels = describePanels(profile, collectors);
  const hasThrown = panels.some(({ name, summary }) => name === 'exception' && summary !== undefined);
  const panel = panels.find(({ name }) => name === query.get('panel', hasThrown ? 'exception' : 'request'));
  if (panel === undefined) {
    return undefined;
  }
  const note =
    Object.hasOwn(profile.notes, panel.name) && html`<p class="card warning">${profile.notes[panel.name]}</p>`;
  return html`${heading(context)}
    <div class="columns">
      <nav class="menu" aria-label="Panels">${panels.map((each) => menuItem(each, each === panel))}</nav>
      <main>${note} ${await contentOf(panel, context)}</main>
    </div>`;
}
