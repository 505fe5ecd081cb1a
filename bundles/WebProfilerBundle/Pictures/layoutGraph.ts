export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Place extends Size {
  readonly x: number;
  readonly y: number;
}

export interface Layout extends Size {
  /** In the order of the nodes. */
  readonly places: readonly Place[];
  /** For each edge, its lanes through the columns between its ends, from left to right. */
  readonly lanes: ReadonlyArray<readonly Place[]>;
}

/** The positions of two nodes. */
export type Edge = readonly [from: number, to: number];

/** A node, or the room that an edge needs in a column that it crosses. */
interface Cell {
  x: number;
  y: number;
  width: number;
  readonly height: number;
  readonly before: Cell[];
  readonly after: Cell[];
}

const MARGIN = 20;
const COLUMN_GAP = 72;
const ROW_GAP = 16;
const SWEEPS = 8;

const middleOf = ({ y, height }: Cell): number => y + height / 2;

/** A column for each node, so that every edge that closes no cycle points to the right. */
function assignColumns(count: number, edges: readonly Edge[]): number[] {
  const targets = Map.groupBy(edges, ([from]) => from);
  const order: number[] = [];
  const seen = new Set<number>();
  const visit = (node: number): void => {
    if (!seen.has(node)) {
      seen.add(node);
      targets.get(node)?.forEach(([, to]) => visit(to));
      order.unshift(node);
    }
  };
  Array.from({ length: count }, (_, node) => node).forEach(visit);
  const rank = new Map(order.map((node, position) => [node, position]));
  const forward = edges
    .filter(([from, to]) => from !== to)
    .map(([from, to]): Edge => (rank.get(from)! < rank.get(to)! ? [from, to] : [to, from]));
  const next = Map.groupBy(forward, ([from]) => from);
  const columns = Array.from({ length: count }, () => 0);
  for (const node of order) {
    next.get(node)?.forEach(([, to]) => (columns[to] = Math.max(columns[to]!, columns[node]! + 1)));
  }
  // What nothing points to moves up to its nearest target.
  const pointedTo = new Set(forward.map(([, to]) => to));
  for (const [node, own] of next) {
    columns[node] = pointedTo.has(node) ? columns[node]! : Math.min(...own.map(([, to]) => columns[to]!)) - 1;
  }
  return columns;
}

/** Sorts a column by where its neighbours are, and puts each cell as near to them as the others allow. */
function arrange(column: Cell[], neighboursOf: (cell: Cell) => readonly Cell[]): void {
  const wanted = new Map(
    column.map((cell) => {
      const neighbours = neighboursOf(cell);
      return [
        cell,
        neighbours.length === 0
          ? middleOf(cell)
          : neighbours.reduce((sum, other) => sum + middleOf(other), 0) / neighbours.length,
      ];
    }),
  );
  column.sort((upper, lower) => wanted.get(upper)! - wanted.get(lower)!);
  // Cells that would overlap form a stack, which sits where its members want to be on average.
  const stacks: Array<{ cells: Cell[]; top: number; height: number }> = [];
  for (const cell of column) {
    let stack = { cells: [cell], top: wanted.get(cell)! - cell.height / 2, height: cell.height + ROW_GAP };
    for (let last = stacks.at(-1); last !== undefined && last.top + last.height > stack.top; last = stacks.at(-1)) {
      const cells = [...stacks.pop()!.cells, ...stack.cells];
      const top = (last.top * last.cells.length + (stack.top - last.height) * stack.cells.length) / cells.length;
      stack = { cells, top, height: last.height + stack.height };
    }
    stacks.push(stack);
  }
  for (const { cells, top } of stacks) {
    cells.reduce((y, cell) => (cell.y = y) + cell.height + ROW_GAP, top);
  }
}

/** Lays a directed graph out in columns from left to right. No nodes overlap, and no edge passes through one. */
export function layoutGraph(nodes: readonly Size[], edges: readonly Edge[]): Layout {
  const numbers = assignColumns(nodes.length, edges);
  const columns = Array.from({ length: Math.max(0, ...numbers) + 1 }, (): Cell[] => []);
  const addCell = ({ width, height }: Size, number: number): Cell => {
    const cell = { x: 0, y: 0, width, height, before: [], after: [] };
    columns[number]!.push(cell);
    return cell;
  };
  const places = nodes.map((size, node) => addCell(size, numbers[node]!));
  const lanes = edges.map((edge) => {
    const [left, right] = edge.toSorted((one, other) => numbers[one]! - numbers[other]!) as [number, number];
    const length = Math.max(numbers[right]! - numbers[left]! - 1, 0);
    const own = Array.from({ length }, (_, step) => addCell({ width: 0, height: 0 }, numbers[left]! + step + 1));
    const chain = left === right ? [] : [places[left]!, ...own, places[right]!];
    for (const [position, cell] of chain.slice(1).entries()) {
      cell.before.push(chain[position]!);
      chain[position]!.after.push(cell);
    }
    return own;
  });

  columns.forEach((column) => arrange(column, () => []));
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    columns.forEach((column) => arrange(column, (cell) => (cell.before.length > 0 ? cell.before : cell.after)));
    columns.toReversed().forEach((column) => arrange(column, (cell) => [...cell.before, ...cell.after]));
  }

  const cells = columns.flat();
  const top = Math.min(...cells.map(({ y }) => y));
  let x = MARGIN;
  for (const column of columns) {
    const width = Math.max(0, ...column.map((cell) => cell.width));
    column.forEach((cell) => Object.assign(cell, { x, width, y: Math.round(cell.y - top + MARGIN) }));
    x += width + COLUMN_GAP;
  }
  return {
    places,
    lanes,
    width: x - COLUMN_GAP + 2 * MARGIN,
    height: Math.max(0, ...cells.map(({ y, height }) => y + height)) + MARGIN,
  };
}
