import { html, type Html } from 'partita/profiler';
import { type Edge, layoutGraph, type Place, type Size } from './layoutGraph.ts';

export interface Box {
  readonly id: string;
  readonly title: string;
  readonly subtitle: string;
  /** Boxes of one group share a colour. */
  readonly group: string;
  readonly rows?: ReadonlyArray<readonly [name: string, type: string]>;
  readonly href?: string;
  readonly isDashed?: boolean;
}

export interface Link {
  readonly from: string;
  readonly to: string;
  /** The row of its box that it starts at. */
  readonly row?: number;
  readonly isDashed?: boolean;
}

const HEAD = 44;
const ROW = 19;
const PADDING = 12;
/** The width of a character, which is known since the font is monospaced. */
const LETTER = 7.3;
const HUES = 6;

function sizeOf({ title, subtitle, rows = [] }: Box): Size {
  const letters = Math.max(
    title.length,
    subtitle.length * 0.92,
    ...rows.map(([name, type]) => name.length + type.length + 2),
  );
  return {
    width: Math.ceil(letters * LETTER) + 2 * PADDING,
    height: HEAD + (rows.length > 0 ? rows.length * ROW + 10 : 0),
  };
}

function drawBox(
  { id, title, subtitle, rows = [], href, isDashed }: Box,
  { x, y, width, height }: Place,
  hue: string,
): Html {
  const lines = rows.map(([name, type], position) => {
    const baseline = HEAD + (position + 1) * ROW;
    return html`<text x="${PADDING}" y="${baseline}">${name}</text
      ><text class="faint" x="${width - PADDING}" y="${baseline}" text-anchor="end">${type}</text>`;
  });
  const box = html`<g class="box ${hue} ${isDashed && 'dashed'}" transform="translate(${x} ${y})">
    <title>${id}</title>
    <rect class="frame" width="${width}" height="${height}" rx="8" />
    <rect class="head" x="1" y="1" width="${width - 2}" height="${HEAD - 2}" rx="7" />
    <text class="title" x="${PADDING}" y="19">${title}</text>
    <text class="subtitle" x="${PADDING}" y="35">${subtitle}</text>
    ${lines}
  </g>`;
  return href === undefined ? box : html`<a href="${href}">${box}</a>`;
}

/** Curves between the columns and runs straight through them. */
function pathOf(from: Place, to: Place, lanes: readonly Place[], row: number | undefined): string {
  const startY = from.y + (row === undefined ? HEAD / 2 : HEAD + row * ROW + 15);
  const endY = to.y + HEAD / 2;
  if (from === to) {
    const side = from.x + from.width;
    return `M${side} ${startY}C${side + 40} ${startY + 8} ${side + 40} ${endY - 8} ${side} ${endY - 8}`;
  }
  const isForward = from.x < to.x;
  const entry = (place: Place): number => (isForward ? place.x : place.x + place.width);
  const exit = (place: Place): number => (isForward ? place.x + place.width : place.x);
  let [x, y] = [exit(from), startY];
  let path = `M${x} ${y}`;
  for (const stop of [...(isForward ? lanes : lanes.toReversed()), to]) {
    const [bend, level] = [(x + entry(stop)) / 2, stop === to ? endY : stop.y];
    path += `C${bend} ${y} ${bend} ${level} ${entry(stop)} ${level}${stop === to ? '' : `H${exit(stop)}`}`;
    [x, y] = [exit(stop), level];
  }
  return path;
}

/** Boxes and arrows as inline SVG, with a legend of the groups. A link to a box that is not there is left out. */
export function drawGraph(description: string, boxes: readonly Box[], allLinks: readonly Link[]): Html {
  const positions = new Map(boxes.map(({ id }, position) => [id, position]));
  const links = allLinks.filter(({ from, to }) => positions.has(from) && positions.has(to));
  const edges = links.map(({ from, to }): Edge => [positions.get(from)!, positions.get(to)!]);
  const { places, lanes, width, height } = layoutGraph(boxes.map(sizeOf), edges);
  const groups = [...new Set(boxes.map(({ group }) => group))].sort();
  const hueOf = (group: string): string => `hue-${groups.indexOf(group) % HUES}`;
  const arrows = links.map(({ row, isDashed }, position) => {
    const [from, to] = edges[position]!;
    return html`<path
      class="link ${isDashed && 'dashed'}"
      marker-end="url(#arrow)"
      d="${pathOf(places[from]!, places[to]!, lanes[position]!, row)}"
    />`;
  });
  return html`<figure class="picture">
    <figcaption class="legend">
      ${groups.map((group) => html`<span class="${hueOf(group)}">${group}</span>`)}
    </figcaption>
    <svg
      class="graph"
      viewBox="0 0 ${width} ${height}"
      style="--width: ${width}px"
      role="group"
      aria-label="${description}"
    >
      <marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" orient="auto">
        <path d="M0 0 8 4 0 8z" />
      </marker>
      ${arrows}${boxes.map((box, position) => drawBox(box, places[position]!, hueOf(box.group)))}
    </svg>
  </figure>`;
}
