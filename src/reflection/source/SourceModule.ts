import { createRequire } from 'node:module';
import type * as Ast from 'oxc-parser';
import { readText } from '../../config/index.ts';
import { lineFinder, type SourceLocation } from '../../support/index.ts';
import { ReflectionError } from '../ReflectionError.ts';

export type DeclarationNode =
  | Ast.Class
  | Ast.TSInterfaceDeclaration
  | Ast.TSTypeAliasDeclaration
  | Ast.TSEnumDeclaration
  | Ast.TSModuleDeclaration;

/** A name in another module; `*` is that module as a whole. */
export interface Link {
  readonly specifier: string;
  readonly name: string;
}

const parsed = new Map<string, SourceModule>();
let expiry: NodeJS.Timeout | undefined;

/** The kernels of a test run share their parsing. A server, which compiles once, gets the memory back. */
function keepParsedForAWhile(): void {
  expiry = expiry?.refresh() ?? setTimeout(() => parsed.clear(), 30_000).unref();
}

function nameOf(node: Ast.ModuleExportName): string {
  return node.type === 'Identifier' ? node.name : node.value;
}

/** The declarations, imports and exports of one file, or of one namespace in it. */
export class SourceModule {
  readonly declarations = new Map<string, DeclarationNode>();
  readonly variables = new Map<string, Ast.VariableDeclarator>();
  readonly imports = new Map<string, Link>();
  /** Exported name to local name, or to a name in another module. */
  readonly exports = new Map<string, string | Link>();
  readonly wildcardExports: string[] = [];
  private readonly namespaces = new Map<string, SourceModule>();
  private readonly lineOf: (offset: number) => number;

  private constructor(
    readonly file: string,
    private readonly text: string,
    statements: readonly Ast.Statement[],
    readonly outer?: SourceModule,
  ) {
    this.lineOf = outer?.lineOf ?? lineFinder(text);
    statements.forEach((statement) => this.index(statement));
  }

  /** Reads a file, and parses it unless this process has parsed the same text before. */
  static load(file: string): SourceModule {
    const text = readText(file);
    keepParsedForAWhile();
    const known = parsed.get(file);
    if (known?.text === text) {
      return known;
    }
    const module = SourceModule.parse(file, text);
    parsed.set(file, module);
    return module;
  }

  private static parse(file: string, text: string): SourceModule {
    // Loaded here, since a warm boot reflects nothing.
    const { parseSync } = createRequire(import.meta.url)('oxc-parser') as typeof Ast;
    const { program, errors } = parseSync(file, text, { preserveParens: false });
    const [error] = errors;
    if (error !== undefined && program.body.length === 0) {
      const location = { file, line: lineFinder(text)(error.labels[0]?.start ?? 0) };
      throw new ReflectionError('source_syntax', `${error.message}\n${error.codeframe ?? ''}`, { location });
    }
    return new SourceModule(file, text, program.body);
  }

  namespace(name: string): SourceModule | undefined {
    return this.namespaces.get(name);
  }

  locate(node: Ast.Span): SourceLocation {
    return { file: this.file, line: this.lineOf(node.start) };
  }

  textOf(node: Ast.Span): string {
    return this.text.slice(node.start, node.end).replace(/\s+/g, ' ');
  }

  private index(statement: Ast.Statement): void {
    switch (statement.type) {
      case 'ImportDeclaration':
        for (const item of statement.specifiers) {
          const whole = item.type === 'ImportNamespaceSpecifier' ? '*' : 'default';
          const name = item.type === 'ImportSpecifier' ? nameOf(item.imported) : whole;
          this.imports.set(item.local.name, { specifier: statement.source.value, name });
        }
        break;
      case 'ExportAllDeclaration':
        if (statement.exported === null) {
          this.wildcardExports.push(statement.source.value);
        } else {
          this.exports.set(nameOf(statement.exported), { specifier: statement.source.value, name: '*' });
        }
        break;
      case 'ExportNamedDeclaration':
        for (const name of statement.declaration === null ? [] : this.declare(statement.declaration)) {
          this.exports.set(name, name);
        }
        for (const { local, exported } of statement.specifiers) {
          const name = nameOf(local);
          this.exports.set(nameOf(exported), statement.source ? { specifier: statement.source.value, name } : name);
        }
        break;
      case 'ExportDefaultDeclaration':
        this.exportAsDefault(statement.declaration);
        break;
      case 'TSExportAssignment':
        this.exportAsDefault(statement.expression);
        break;
      default:
        this.declare(statement);
    }
  }

  private exportAsDefault(node: Ast.Node): void {
    const [name] = node.type === 'Identifier' ? [node.name] : this.declare(node);
    if (name !== undefined) {
      this.exports.set('default', name);
    }
  }

  private declare(node: Ast.Node): string[] {
    switch (node.type) {
      case 'ClassDeclaration':
      case 'TSInterfaceDeclaration':
      case 'TSTypeAliasDeclaration':
      case 'TSEnumDeclaration':
        return [this.add(node.id?.name ?? 'default', node)];
      case 'TSModuleDeclaration':
        if (node.id.type !== 'Identifier' || node.kind === 'global' || !node.body) {
          return [];
        }
        this.namespaces.set(node.id.name, new SourceModule(this.file, this.text, node.body.body, this));
        return [this.add(node.id.name, node)];
      case 'VariableDeclaration':
        return node.declarations.flatMap((variable) => {
          if (variable.id.type !== 'Identifier') {
            return [];
          }
          this.variables.set(variable.id.name, variable);
          return [
            variable.init?.type === 'ClassExpression' ? this.add(variable.id.name, variable.init) : variable.id.name,
          ];
        });
      default:
        return [];
    }
  }

  /** Where declarations of one name merge, the class stands for them. */
  private add(name: string, node: DeclarationNode): string {
    const existing = this.declarations.get(name);
    if (existing === undefined || existing.type === 'TSModuleDeclaration' || node.type === 'ClassDeclaration') {
      this.declarations.set(name, node);
    }
    return name;
  }
}
