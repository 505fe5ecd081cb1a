import { errorAt, type TemplateOrigin } from '../TwigError.ts';
import { type NodeOf, type TemplateNode, type TwigNode, walk } from './nodes.ts';

/** How a template relates to others. */
export interface Outline {
  readonly parent: NodeOf<'extends'> | undefined;
  readonly uses: ReadonlyArray<NodeOf<'use'>>;
  /** Whether it has nothing but blocks, so that `use` can take them. */
  readonly isUsable: boolean;
}

function isBlank(node: TwigNode): boolean {
  return node.type === 'text' && node.text.trim() === '';
}

function checkChild(template: TemplateNode, fail: (line: number, message: string) => never): void {
  for (const statement of template.body.filter((node) => node.type !== 'block')) {
    walk(statement, (node) => {
      if (node.type === 'block') {
        fail(
          node.line,
          `The block "${node.name}" is defined whatever surrounds it, because this template extends another. Move the surrounding tag into the block.`,
        );
      }
      if (['text', 'print', 'include', 'embed'].includes(node.type) && !isBlank(node)) {
        const line = node.line + (node.type === 'text' ? /^\s*/.exec(node.text)![0].split('\n').length - 1 : 0);
        fail(line, 'This content would be lost, because the template extends another. Put it in a block.');
      }
      return node.type !== 'capture' && node.type !== 'macro';
    });
  }
}

/** Finds a template's parent and traits, and refuses what cannot work with them. Embedded templates have their own. */
export function outlineOf(template: TemplateNode, origin: TemplateOrigin): Outline {
  const fail = (line: number, message: string): never => {
    throw errorAt(origin, line, 'syntax', message);
  };
  const parents: Array<NodeOf<'extends'>> = [];
  const uses: Array<NodeOf<'use'>> = [];
  const blockLines = new Map<string, number>();
  walk(template.body, (node) => {
    if (node.type === 'extends' && parents.push(node) > 1) {
      fail(node.line, 'A template extends one template. Choose it with an expression: extends test ? "a" : "b".');
    } else if (node.type === 'use') {
      uses.push(node);
    } else if (node.type === 'block') {
      if (blockLines.has(node.name)) {
        fail(
          node.line,
          `The block "${node.name}" is defined on line ${blockLines.get(node.name)} already. Repeat it with {{ block('${node.name}') }}.`,
        );
      }
      blockLines.set(node.name, node.line);
    }
    return node.type !== 'template';
  });
  if (parents.length > 0) {
    checkChild(template, fail);
  }
  const isUsable = template.body.every((node) => ['block', 'use', 'marker', 'text'].includes(node.type));
  return { parent: parents[0], uses, isUsable };
}
