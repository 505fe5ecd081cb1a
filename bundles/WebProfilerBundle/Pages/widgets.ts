import { html, type Html, showValue } from 'partita/profiler';

type Tone = 'good' | 'warning' | 'error';

export function milliseconds(time: number): string {
  return `${Number(time).toFixed(time < 10 ? 2 : time < 100 ? 1 : 0)} ms`;
}

export function icon(path: string): Html {
  return html`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d="${path}" /></svg>`;
}

export function code(text: unknown): Html {
  return html`<code>${text}</code>`;
}

export function badge(text: unknown, tone?: Tone): Html {
  return html`<span class="badge ${tone}">${text}</span>`;
}

export function statusBadge(status: number): Html {
  return badge(status, status >= 400 ? 'error' : status >= 300 ? 'warning' : 'good');
}

export function empty(text: string): Html {
  return html`<p class="empty">${text}</p>`;
}

export function section(title: unknown, content: unknown): Html {
  return html`<section>
    <h2>${title}</h2>
    ${content}
  </section>`;
}

export function folded(title: string, content: Html): Html {
  return html`<details class="folded">
    <summary>${title}</summary>
    ${content}
  </details>`;
}

/** A heading that starts with `*` is a column that wraps, and one with `#` holds numbers. */
export function table(headings: readonly string[], rows: ReadonlyArray<readonly unknown[]>): Html {
  const classes = headings.map((heading) => ({ '*': 'wide', '#': 'number' })[heading[0] ?? '']);
  const head = headings.map((heading, at) => html`<th class="${classes[at]}">${heading.replace(/^[*#]/, '')}</th>`);
  const body = rows.map(
    (cells) =>
      html`<tr>
        ${cells.map((cell, at) => html`<td class="${classes[at]}">${cell}</td>`)}
      </tr>`,
  );
  return html`<div class="table">
    <table>
      <thead>
        <tr>
          ${head}
        </tr>
      </thead>
      <tbody>
        ${body}
      </tbody>
    </table>
  </div>`;
}

/** A row of large figures. */
export function metrics(figures: Readonly<Record<string, string | number>>): Html {
  const tiles = Object.entries(figures).map(([label, value]) => html`<div><strong>${value}</strong>${label}</div>`);
  return html`<div class="metrics">${tiles}</div>`;
}

/** Labelled texts. One that is null is left out. */
export function facts(entries: Readonly<Record<string, unknown>>): Html {
  const given = Object.entries(entries).filter(([, value]) => value !== null);
  return html`<dl class="facts">
    ${given.map(
      ([label, value]) =>
        html`<dt>${label}</dt>
          <dd>${value}</dd>`,
    )}
  </dl>`;
}

/** A section with the entries of a snapshot, or with the text that stands in their place. Nothing when it is empty. */
export function values(title: string, snapshot: unknown): Html | false {
  if (typeof snapshot === 'string') {
    return section(title, html`<p class="muted">${snapshot}</p>`);
  }
  const rows = Object.entries(snapshot ?? {}).map(
    ([key, value]) =>
      html`<dt>${key.replace(/^@@/, '@')}</dt>
        <dd>${showValue(value)}</dd>`,
  );
  return rows.length > 0 && section(title, html`<dl class="facts">${rows}</dl>`);
}

/** Links that filter a panel, each with its count. */
export function tabs(urlStart: string, counts: Readonly<Record<string, number>>, chosen: string): Html {
  const links = Object.entries(counts).map(
    ([name, count]) =>
      html`<a href="${urlStart}${name}" aria-current="${String(name === chosen)}">${name} ${badge(count)}</a>`,
  );
  return html`<nav class="tabs">${links}</nav>`;
}
