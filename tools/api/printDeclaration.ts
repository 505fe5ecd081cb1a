import { type Node, type Span, visitorKeys } from 'oxc-parser';
import type { Declaration, DeclarationFile, DeclarationFiles } from './DeclarationFiles.ts';

export interface PrintedDeclaration {
  readonly text: string;
  /** The project's declarations that the text names. */
  readonly uses: readonly Declaration[];
}

export function isInternal({ text, comments }: DeclarationFile, { start }: Span): boolean {
  const comment = comments.findLast(({ end }) => end <= start);
  return comment !== undefined && comment.value.includes('@internal') && text.slice(comment.end, start).trim() === '';
}

function isHidden(node: Node, canConstruct: boolean): boolean {
  if (node.type === 'MethodDefinition' && node.kind === 'constructor' && !canConstruct) {
    return true;
  }
  return (
    ('accessibility' in node && node.accessibility === 'private') ||
    ('key' in node && node.key.type === 'PrivateIdentifier')
  );
}

/** The part of a node that names another declaration. */
function referenceOf(node: Node): Span | null | undefined {
  switch (node.type) {
    case 'TSTypeReference':
      return node.typeName;
    case 'TSTypeQuery':
      return node.exprName;
    case 'TSInterfaceHeritage':
    case 'TSClassImplements':
      return node.expression;
    case 'ClassDeclaration':
      return node.superClass;
    default:
      return undefined;
  }
}

function childrenOf(node: Node): Node[] {
  const fields = node as unknown as Record<string, Node | Array<Node | null> | null | undefined>;
  return (visitorKeys[node.type] ?? []).flatMap((key) => fields[key] ?? []).filter((child) => child !== null);
}

/** A declaration without its comments, what is private or internal, and the paths of our own files. */
export function printDeclaration(
  files: DeclarationFiles,
  { file, statements }: Declaration,
  canConstruct: boolean,
): PrintedDeclaration {
  const cuts: Array<Span & { readonly replacement?: string }> = [...file.comments];
  const uses: Array<Declaration | undefined> = [];
  const textOf = ({ start, end }: Span): string => file.text.slice(start, end);

  const visit = (node: Node): void => {
    if (isHidden(node, canConstruct) || isInternal(file, node)) {
      cuts.push(node);
      return;
    }
    const reference = referenceOf(node);
    if (reference) {
      uses.push(files.find(file, textOf(reference)));
    } else if (node.type === 'TSImportType' && node.qualifier) {
      const source = files.imported(file, node.source.value);
      if (source !== undefined) {
        uses.push(files.find(source, textOf(node.qualifier)));
        cuts.push({ start: node.start, end: node.qualifier.start });
      }
    }
    if (node.type === 'ObjectPattern' && node.typeAnnotation) {
      // How a function takes its argument apart is its own affair.
      cuts.push({
        start: node.start,
        end: (node.typeAnnotation as Span).start,
        replacement: node.optional ? '_?' : '_',
      });
    }
    childrenOf(node).forEach(visit);
  };
  statements.forEach(visit);

  const characters = file.text.split('');
  for (const { start, end, replacement = '' } of cuts) {
    characters.fill('', start, end)[start] = replacement;
  }
  const text = statements
    .map(({ start, end }) =>
      characters
        .slice(start, end)
        .join('')
        .replace(/^(export )?(declare )?/, ''),
    )
    .join('\n')
    .split('\n')
    .filter((line) => line.trim() !== '')
    .map((line) => line.replace(/^(?: {4})+/, (indent) => indent.slice(indent.length / 2)).trimEnd())
    .join('\n');
  return { text, uses: uses.filter((use) => use !== undefined) };
}
