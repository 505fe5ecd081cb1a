import type { TwigTag } from '../extension/TwigExtensionInterface.ts';
import type { TemplateStore } from '../runtime/TemplateStore.ts';
import { errorAt, locate, type TemplateOrigin, TwigError } from '../TwigError.ts';
import { type ExpressionNode, type NodeOf, type TemplateNode, type TwigNode, walk } from './nodes.ts';
import { outlineOf } from './outline.ts';

const FOREIGN_SINGLE_TAGS = ['form_theme', 'trans_default_domain', 'dump', 'props'];
const FOREIGN_PAIRED_TAGS = ['trans', 'transchoice', 'stopwatch', 'cache', 'sandbox', 'component'];

function skipTag(name: string): TwigTag {
  return {
    name,
    parse(parser) {
      while (parser.stream.current.type !== 'close') {
        parser.stream.next();
      }
      if (FOREIGN_PAIRED_TAGS.includes(name)) {
        parser.parseBody(`end${name}`);
      } else {
        parser.closeTag();
      }
    },
  };
}

/** The tags, and those of Symfony and Twig's extras that another project may use. */
export function withForeignTags(tags: ReadonlyMap<string, TwigTag>): Map<string, TwigTag> {
  return new Map([
    ...[...FOREIGN_SINGLE_TAGS, ...FOREIGN_PAIRED_TAGS].map((name) => [name, skipTag(name)] as const),
    ...tags,
  ]);
}

function argumentOf(
  { arguments: list }: NodeOf<'function'>,
  position: number,
  name: string,
): ExpressionNode | undefined {
  const wanted = name.replaceAll('_', '');
  const named = list.find((argument) => argument.name?.replaceAll('_', '').toLowerCase() === wanted);
  return (named ?? (list[position]?.name === undefined ? list[position] : undefined))?.value;
}

/** The expression that names a template which the node cannot do without. */
function requiredTemplate(node: TwigNode): ExpressionNode | undefined {
  if (node.type === 'extends' || node.type === 'use' || node.type === 'import' || node.type === 'include') {
    return node.type === 'include' && node.ignoreMissing ? undefined : node.template;
  }
  if (node.type !== 'function') {
    return undefined;
  }
  if (node.name === 'include' || node.name === 'source') {
    const isInclude = node.name === 'include';
    const ignore = argumentOf(node, isInclude ? 3 : 1, 'ignore_missing');
    const isRequired = ignore === undefined || (ignore.type === 'constant' && !ignore.value);
    return isRequired ? argumentOf(node, 0, isInclude ? 'template' : 'name') : undefined;
  }
  return node.name === 'block' ? argumentOf(node, 1, 'template') : undefined;
}

/** Lists of names, of each of which one must exist. */
function alternativesIn(node: ExpressionNode | null | undefined): string[][] {
  if (node?.type === 'conditional') {
    return [node.whenTrue, node.whenFalse].flatMap(alternativesIn);
  }
  const items = node?.type === 'list' ? node.items : [node];
  const names = items.flatMap((item) =>
    item?.type === 'constant' && typeof item.value === 'string' ? [item.value] : [],
  );
  return names.length > 0 && names.length === items.length ? [names] : [];
}

/** Checks the structure of a template and, given a store, the filters, functions, tests and templates that it names. */
export function findProblems(
  template: TemplateNode,
  origin: TemplateOrigin,
  store: TemplateStore | undefined,
): TwigError[] {
  const problems: TwigError[] = [];
  const optional = new Set<TwigNode | undefined>();
  const check = (line: number, action: () => unknown): void => {
    try {
      action();
    } catch (error) {
      if (!(error instanceof TwigError)) {
        throw error;
      }
      problems.push(locate(error, origin, line));
    }
  };
  walk(template, (node) => {
    if (node.type === 'template') {
      check(node.line, () => outlineOf(node, origin));
    } else if (node.type === 'embed' && node.ignoreMissing) {
      optional.add(node.embedded.body[0]);
    }
    if (store === undefined) {
      return;
    }
    if (
      (node.type === 'filter' || node.type === 'function' || node.type === 'test') &&
      !store.registry.find(node.type, node.name)
    ) {
      problems.push(errorAt(origin, node.line, 'syntax', store.registry.explainUnknown(node.type, node.name)));
    }
    for (const names of optional.has(node) ? [] : alternativesIn(requiredTemplate(node))) {
      check(node.line, () => names.some((name) => store.exists(name)) || store.failMissing(names));
    }
  });
  return problems;
}
