import type { Token } from '../RouteTable.ts';
import { trimSlashes } from './decodePath.ts';

/** Stand-ins for placeholders, which no path of a route contains. */
const WITHIN_SEGMENT = '{';
const ACROSS_SEGMENTS = '}';

const NONE: readonly number[] = [];

class TreeNode {
  /** The next node for a segment that is all text. */
  exact: Map<string, TreeNode> | undefined = undefined;
  /** The next node for a segment with placeholders, by the text before the first. */
  partial: Map<string, TreeNode> | undefined = undefined;
  partialLengths = NONE;
  /** The routes whose path ends here. */
  ending = NONE;
  /** The routes that may take any number of further segments. */
  open = NONE;
}

/** The shapes of a path: one without each of its optional placeholders, and the whole. */
function shapesOf(tokens: readonly Token[]): string[] {
  const shapes: string[] = [];
  let shape = '';
  for (const token of tokens) {
    if (typeof token === 'string') {
      shape += token;
      continue;
    }
    if (token.optional) {
      shapes.push(shape);
    }
    shape += token.separator + (token.allowsSlash ? ACROSS_SEGMENTS : WITHIN_SEGMENT);
  }
  return [...shapes, shape];
}

/** Finds the few routes that may fit a path, in a time that depends on the path and not on the number of routes. */
export class RouteTree {
  private readonly root = new TreeNode();
  /** The answers for the paths that have no placeholder, kept from their first request. */
  private readonly fixed = new Map<string, readonly number[] | undefined>();

  constructor(paths: ReadonlyArray<readonly Token[]>) {
    for (const [position, tokens] of paths.entries()) {
      shapesOf(tokens).forEach((shape) => this.add(shape, position));
    }
  }

  /** The positions, ascending, of the routes that may fit a decoded path but for the slashes at its end. */
  find(path: string): readonly number[] {
    const known = this.fixed.get(path);
    if (known !== undefined) {
      return known;
    }
    const found: number[] = [];
    const trimmed = trimSlashes(path);
    collect(this.root, path, 0, trimmed === '/' ? 0 : trimmed.length, found);
    const positions = found.length > 1 ? [...new Set(found)].sort((left, right) => left - right) : found;
    if (this.fixed.has(path)) {
      this.fixed.set(path, positions);
    }
    return positions;
  }

  private add(shape: string, position: number): void {
    if (!/[{}]/.test(shape)) {
      this.fixed.set(shape, undefined);
    }
    let node = this.root;
    for (const segment of shape.replace(/\/+$/, '').split('/').slice(1)) {
      const length = segment.search(/[{}]/);
      if (length !== -1 && !node.partialLengths.includes(length)) {
        node.partialLengths = node.partialLengths.concat(length);
      }
      const children = length === -1 ? (node.exact ??= new Map()) : (node.partial ??= new Map());
      const key = length === -1 ? segment : segment.slice(0, length);
      node = children.get(key) ?? new TreeNode();
      children.set(key, node);
      if (segment.includes(ACROSS_SEGMENTS)) {
        node.open = node.open.concat(position);
        return;
      }
    }
    node.ending = node.ending.concat(position);
  }
}

/** `slash` is where the next segment's slash is, and `end` where only slashes remain. */
function collect(node: TreeNode, path: string, slash: number, end: number, found: number[]): void {
  for (const position of node.open) {
    found.push(position);
  }
  if (slash >= end) {
    for (const position of node.ending) {
      found.push(position);
    }
  }
  if (slash >= path.length) {
    return;
  }
  const nextSlash = path.indexOf('/', slash + 1);
  const next = nextSlash === -1 ? path.length : nextSlash;
  const exact = node.exact?.get(path.slice(slash + 1, next));
  if (exact !== undefined) {
    collect(exact, path, next, end, found);
  }
  for (const length of node.partialLengths) {
    const partial = slash + length < next ? node.partial?.get(path.slice(slash + 1, slash + 1 + length)) : undefined;
    if (partial !== undefined) {
      collect(partial, path, next, end, found);
    }
  }
}
