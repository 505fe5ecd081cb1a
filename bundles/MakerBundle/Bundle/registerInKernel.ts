import type { ArrayExpression, Expression } from 'oxc-parser';
import { type Class, Reflector } from 'partita/reflection';
import { ClassEditor } from '../Code/ClassEditor.ts';
import { LINE_WIDTH } from '../Code/literals.ts';
import { Module } from '../Code/Module.ts';
import { MakerError } from '../MakerError.ts';
import type { Project } from '../Project.ts';

function unwrap(expression: Expression | null | undefined): Expression | null | undefined {
  const isWrapped = /^(TSAs|TSSatisfies|Parenthesized)Expression$/.test(expression?.type ?? '');
  return isWrapped ? unwrap((expression as { expression: Expression }).expression) : expression;
}

/** The array that `registerBundles()` returns in the end, directly or through a variable. */
function findList({ node }: ClassEditor): ArrayExpression | undefined {
  const method = node.body.body.find(
    (member) => member.type === 'MethodDefinition' && 'name' in member.key && member.key.name === 'registerBundles',
  );
  const statements = method?.type === 'MethodDefinition' ? (method.value.body?.body ?? []) : [];
  const result = unwrap(statements.findLast((statement) => statement.type === 'ReturnStatement')?.argument);
  const variable = statements
    .flatMap((statement) => (statement.type === 'VariableDeclaration' ? statement.declarations : []))
    .find(({ id }) => result?.type === 'Identifier' && id.type === 'Identifier' && id.name === result.name);
  const list = variable === undefined ? result : unwrap(variable.init);
  return list?.type === 'ArrayExpression' ? list : undefined;
}

function addItem(module: Module, list: ArrayExpression, item: string): void {
  const { file } = module;
  const last = list.elements.at(-1);
  if (!last) {
    return file.insert(list.end - 1, item);
  }
  if (file.lineStart(last.start) > list.start) {
    const comma = /^\s*,/.exec(file.text.slice(last.end))?.[0];
    const offset = module.afterComment(last.end + (comma?.length ?? 0));
    file.insert(offset, `\n${file.indentAt(last.start)}${item}${comma === undefined ? '' : ','}`);
    return file.insert(last.end, comma === undefined ? ',' : '');
  }
  const width = list.end - file.lineStart(list.start) + item.length + ', ;'.length;
  if (width <= LINE_WIDTH || /\/[/*]|[\r\n]/.test(module.textOf(list))) {
    return file.insert(last.end, `, ${item}`);
  }
  const margin = file.indentAt(list.start);
  const items = [...list.elements.map((element) => module.textOf(element!)), item];
  const lines = items.map((text) => `${margin}${file.indentation('  ')}${text},\n`);
  file.replace(list.start, list.end, `[\n${lines.join('')}${margin}]`);
}

/** Imports a bundle in the kernel's file, and adds it to the list. */
export function registerInKernel(project: Project, name: string, from: string): void {
  const kernel = project.kernel.constructor as Class;
  const path = Reflector.fileOf(kernel);
  const editor = path?.endsWith('.ts')
    ? new ClassEditor(new Module(project.changes.edit(path)), kernel.name)
    : undefined;
  const local = editor?.module.use(name, from);
  const list = editor && findList(editor);
  if (editor === undefined || list === undefined) {
    const problem = `registerBundles() of ${kernel.name} returns no list that ${name} can be added to.`;
    const fix = 'Run the command with --no-register, and register the bundle yourself.';
    throw new MakerError('cannot_edit', `${problem} ${fix}`, {
      location: path === undefined ? undefined : { file: path },
    });
  }
  addItem(editor.module, list, `new ${local}()`);
}
