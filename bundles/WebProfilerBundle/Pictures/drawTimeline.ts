import { html, type Html } from 'partita/profiler';
import { milliseconds } from '../Pages/widgets.ts';

export interface Span {
  readonly category: string;
  readonly label: string;
  readonly start: number;
  readonly end: number;
}

const CATEGORIES = ['controller', 'template', 'query', 'listener', 'sub-request'];
const WIDTH = 1000;
const LABELS = 390;
const TRACK = 520;
const ROW = 24;
const TOP = 30;
const MAX_INDENT = 8;
const LABEL_LENGTH = 54;

function hueOf(category: string): string {
  return `hue-${CATEGORIES.includes(category) ? CATEGORIES.indexOf(category) : CATEGORIES.length}`;
}

/** About five round times between 0 and `total`. */
function ticksOf(total: number): number[] {
  const magnitude = 10 ** Math.floor(Math.log10(total / 5));
  const step = [1, 2, 5, 10].map((factor) => factor * magnitude).find((size) => total / size <= 7) ?? total;
  return Array.from({ length: Math.floor(total / step) + 1 }, (_, position) =>
    Number((position * step).toPrecision(3)),
  );
}

/** A waterfall with one row for each span. The spans are sorted by their start. */
export function drawTimeline(spans: readonly Span[], duration: number): Html {
  const total = spans.reduce((latest, { end }) => Math.max(latest, end), Math.max(duration, 0.01));
  const xOf = (time: number): number => Math.round(LABELS + (Math.max(time, 0) / total) * TRACK);
  const height = TOP + spans.length * ROW + 8;
  const grid = ticksOf(total).map(
    (time) =>
      html`<path class="grid" d="M${xOf(time)} ${TOP - 6}V${height}" /><text
          class="faint"
          x="${xOf(time)}"
          y="16"
          text-anchor="middle"
          >${time} ms</text
        >`,
  );
  let openUntil: number[] = [];
  const rows = spans.map(({ category, label, start, end }, position) => {
    openUntil = openUntil.filter((time) => time >= end);
    const depth = openUntil.length;
    openUntil = [...openUntil, end].slice(0, MAX_INDENT);
    const room = LABEL_LENGTH - depth * 2;
    const width = Math.max(xOf(end) - xOf(start), 2);
    const short = category === 'controller' || category === 'sub-request' ? label.split('\\').at(-1)! : label;
    return html`<g class="row ${hueOf(category)}" transform="translate(0 ${TOP + position * ROW})">
      <title>${label}</title>
      <rect class="lane" width="${WIDTH}" height="${ROW}" />
      <text x="${12 + depth * 12}" y="16">${short.length > room ? `${short.slice(0, room - 1)}…` : short}</text>
      <rect class="bar" x="${xOf(start)}" y="6" width="${width}" height="12" rx="3" />
      <text class="faint" x="${xOf(start) + width + 6}" y="16">${milliseconds(end - start)}</text>
    </g>`;
  });
  const legend = [...new Set(spans.map(({ category }) => category))].map(
    (name) => html`<span class="${hueOf(name)}">${name}</span>`,
  );
  return html`<figure class="picture">
    <figcaption class="legend">${legend}</figcaption>
    <svg class="timeline" viewBox="0 0 ${WIDTH} ${height}" role="img" aria-label="The timeline of the request">
      ${grid}${rows}
    </svg>
  </figure>`;
}
