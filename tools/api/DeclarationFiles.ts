import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { type Comment, type Node, parseSync } from 'oxc-parser';
import type { EntryPoint } from './entryPoints.ts';

export interface DeclarationFile {
  /** The path of its source, relative to the project. */
  readonly path: string;
  readonly text: string;
  readonly comments: readonly Comment[];
  readonly declarations: Map<string, Declaration>;
  /** What it imports or passes on, by the name that it has here. */
  readonly links: Map<string, { readonly from: string; readonly name: string }>;
  /** Its `declare module` blocks. */
  readonly augmentations: Declaration[];
}

export interface Declaration {
  readonly name: string;
  readonly file: DeclarationFile;
  /** Overloads, and a type and a value of one name, are several. */
  readonly statements: Node[];
}

const nameOf = (node: Node): string => ('name' in node ? String(node.name) : 'value' in node ? String(node.value) : '');

function declare(file: DeclarationFile, statement: Node, node: Node): void {
  const id = node.type === 'VariableDeclaration' ? node.declarations[0]?.id : 'id' in node ? node.id : undefined;
  if (!id) {
    return;
  }
  const name = nameOf(id);
  if (id.type === 'Literal') {
    file.augmentations.push({ name, file, statements: [statement] });
    return;
  }
  file.declarations.set(name, {
    name,
    file,
    statements: [...(file.declarations.get(name)?.statements ?? []), statement],
  });
}

function record(file: DeclarationFile, statement: Node): void {
  if (statement.type === 'ImportDeclaration') {
    for (const specifier of statement.specifiers) {
      const name = specifier.type === 'ImportSpecifier' ? nameOf(specifier.imported) : '*';
      file.links.set(specifier.local.name, { from: statement.source.value, name });
    }
  } else if (statement.type !== 'ExportNamedDeclaration') {
    declare(file, statement, statement);
  } else if (statement.declaration) {
    declare(file, statement, statement.declaration);
  } else if (statement.source) {
    for (const { exported, local } of statement.specifiers) {
      file.links.set(nameOf(exported), { from: statement.source.value, name: nameOf(local) });
    }
  }
}

/** The `.d.ts` files that the compiler has written to a folder, with their imports followed. */
export class DeclarationFiles {
  private readonly files = new Map<string, DeclarationFile>();

  constructor(
    private readonly directory: string,
    private readonly entryPoints: readonly EntryPoint[],
  ) {}

  get(path: string): DeclarationFile {
    let file = this.files.get(path);
    if (file === undefined) {
      const emitted = join(this.directory, path.replace(/\.ts$/, '.d.ts'));
      const text = readFileSync(emitted, 'utf8');
      const { program, comments } = parseSync(emitted, text);
      file = { path, text, comments, declarations: new Map(), links: new Map(), augmentations: [] };
      for (const statement of program.body) {
        record(file, statement);
      }
      this.files.set(path, file);
    }
    return file;
  }

  /** The file that an import means, unless it is another package's. */
  imported(file: DeclarationFile, specifier: string): DeclarationFile | undefined {
    const path = specifier.startsWith('.')
      ? posix.join(posix.dirname(file.path), specifier).replace(/\.js$/, '.ts')
      : this.entryPoints.find((entry) => entry.specifier === specifier)?.file;
    return path === undefined ? undefined : this.get(path);
  }

  /** What a name means in a file, unless it is a global or another package's. `a.b` is a member of a namespace import. */
  find(file: DeclarationFile, qualifiedName: string): Declaration | undefined {
    const [name = '', member = ''] = qualifiedName.split('.');
    const link = file.links.get(name);
    const source = link && this.imported(file, link.from);
    return file.declarations.get(name) ?? (source && this.find(source, link.name === '*' ? member : link.name));
  }
}
