import { isPlainObject } from 'partita/support';
import { inline } from '../formatting.ts';
import { toPlainData } from '../inspection/toPlainData.ts';
import type { ConfigNode } from './describeSchema.ts';

interface Line {
  readonly depth: number;
  readonly text: string;
  /** Whether it stands in the output as a comment. */
  readonly isComment: boolean;
}

const WIDTH = 100;

function wrap(text: string, depth: number): Line[] {
  const pattern = new RegExp(`\\S.{0,${Math.max(40, WIDTH - depth * 2)}}(?=\\s|$)|\\S+`, 'g');
  return (text.match(pattern) ?? []).map((line) => ({ depth, text: line, isComment: true }));
}

/** A percent sign is doubled, as config files need it. */
function showDefault(value: unknown): string {
  return inline(toPlainData(value)).replace(/%env\([^)]*\)%|%/g, (match) => (match === '%' ? '%%' : match));
}

function acceptedBy({ accepts, items, entries }: ConfigNode): string {
  const forms = accepts.map((form) => {
    const inner = form === 'a list' ? items : form === 'a map' ? entries : undefined;
    if (inner === undefined || hasStructure(inner)) {
      return form;
    }
    return inner.accepts.length === 1 ? `${form}, each ${acceptedBy(inner)}` : `${form}, each (${acceptedBy(inner)})`;
  });
  return forms.join(' | ');
}

function hasStructure({ keys, entries, items }: ConfigNode): boolean {
  return keys !== undefined || [entries, items].some((inner) => inner !== undefined && hasStructure(inner));
}

/** An example of one entry or item of the user's own. */
function prototypeOf({ keys, entries, items }: ConfigNode, depth: number): Line[] {
  if (entries !== undefined && (keys !== undefined || hasStructure(entries))) {
    return linesOf('<name>', entries, depth, true);
  }
  return keys === undefined && items !== undefined && hasStructure(items) ? linesOf('-', items, depth, true) : [];
}

function linesOf(key: string, node: ConfigNode, depth: number, isExample: boolean): Line[] {
  const isSlot = key === '-' || key === '<name>';
  const label = key === '-' ? key : `${isSlot || /^\w[\w.-]*$/.test(key) ? key : inline(key)}:`;
  const hasDefault = node.default !== undefined;
  const head = wrap(node.description ?? '', depth);
  // A section that is switched off by its default, or by being left out, is only an example.
  const isSection =
    node.keys !== undefined && (hasDefault ? isPlainObject(node.default) : !node.optional && node.accepts.length === 1);
  const isComment = isExample || (!isSection && !hasDefault);
  const value = isSection || !hasDefault ? (hasStructure(node) ? '' : '~') : showDefault(node.default);
  const isRequired = !hasDefault && !node.optional && !isSection && !isSlot;
  const isPlainSection = node.keys !== undefined && node.accepts.length === 1;
  const note = [isRequired ? 'required' : '', isPlainSection ? '' : acceptedBy(node)].filter(Boolean).join(': ');
  const defaults = isPlainObject(node.default) ? node.default : {};
  const children = Object.entries(node.keys ?? {}).flatMap(([name, child]) => {
    const own = Object.hasOwn(defaults, name) ? { ...child, default: defaults[name] } : child;
    return linesOf(name, own, depth + 1, isExample || !isSection);
  });
  const text = [label, value, note && `# ${note}`].filter(Boolean).join(' ');
  return [...head, { depth, text, isComment }, ...children, ...prototypeOf(node, depth + 1)];
}

/** YAML with every key below `path`. What has no default is commented out, so the text can be pasted as it is. */
export function dumpReference(path: readonly string[], node: ConfigNode): string {
  const parents = path.slice(0, -1).map((key, depth) => ({ depth, text: `${key}:`, isComment: false }));
  const lines = [...parents, ...linesOf(path.at(-1)!, node, parents.length, false)];
  return lines.map(({ depth, text, isComment }) => `${'  '.repeat(depth)}${isComment ? '# ' : ''}${text}\n`).join('');
}
