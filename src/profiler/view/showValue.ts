import { HIDDEN } from '../recording/Secrets.ts';
import { type Html, html } from './html.ts';

function leafOf(value: unknown): Html | undefined {
  const leaf = (kind: string, text: unknown): Html => html`<span class="value ${kind}">${text}</span>`;
  if (typeof value === 'string') {
    return value === HIDDEN ? leaf('masked', value) : leaf('string', `"${value}"`);
  }
  if (typeof value !== 'object' || value === null) {
    return leaf('constant', String(value));
  }
  return '@text' in value ? leaf('other', value['@text']) : undefined;
}

function show(value: unknown, openLevels: number, key?: string): Html {
  const label = key !== undefined && html`<span class="key">${key.replace(/^@@/, '@')}:</span> `;
  const line = (content: Html): Html => (label ? html`<div>${label}${content}</div>` : content);
  const leaf = leafOf(value);
  if (leaf !== undefined) {
    return line(leaf);
  }
  const { '@type': type, ...rest } = value as Record<string, unknown>;
  const rows = Object.entries(rest).map(([name, entry]) => show(entry, openLevels - 1, name));
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  const name = type !== undefined && html`<span class="type">${type}</span> `;
  if (rows.length === 0) {
    return line(html`<span class="value">${name}${open}${close}</span>`);
  }
  const summary = html`<summary>${label}${name}${open}<span class="count">${rows.length}</span>${close}</summary>`;
  return html`<details class="value" ${openLevels > 0 && 'open'}>${summary}${rows}</details>`;
}

/** A snapshot, or any JSON, as a tree. The first `openLevels` are unfolded. */
export function showValue(value: unknown, openLevels = 1): Html {
  return show(value, openLevels);
}
