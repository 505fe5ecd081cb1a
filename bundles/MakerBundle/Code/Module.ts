import { dirname, isAbsolute, relative, resolve } from 'node:path';
import { type Class, type ImportDeclaration, parseSync, type ParseResult, type Program } from 'oxc-parser';
import { lineFinder } from 'partita/support';
import type { TextFile } from '../Files/TextFile.ts';
import { MakerError } from '../MakerError.ts';
import { LINE_WIDTH, quote } from './literals.ts';
import { freeName } from './names.ts';

export type Statement = Program['body'][number];

interface Binding {
  readonly imported: string;
  readonly local: string;
  readonly isType: boolean;
}

const withoutExtension = (path: string): string => path.replace(/(\.d)?\.[jt]s$/, '');

/** Packages come before files, each in the order of the alphabet. */
function rankOf(specifier: string): string {
  const group = specifier.startsWith('node:') ? 0 : specifier.startsWith('..') ? 2 : specifier.startsWith('.') ? 3 : 1;
  return group + specifier.toLowerCase();
}

function bindingsOf({ specifiers, importKind }: ImportDeclaration): Binding[] {
  return specifiers.map((specifier) => {
    const named = specifier.type === 'ImportSpecifier' ? specifier : undefined;
    return {
      imported: named?.imported.type === 'Identifier' ? named.imported.name : '',
      local: specifier.local.name,
      isType: importKind === 'type' || named?.importKind === 'type',
    };
  });
}

/** What a statement declares, exported or not. */
export function declarationOf(statement: Statement): Statement | Class {
  return 'declaration' in statement && statement.declaration ? (statement.declaration as Statement) : statement;
}

/** A TypeScript file whose imports can be changed. Every offset comes from the parser. */
export class Module {
  private parsed: { text: string; result: ParseResult } | undefined;

  /** `ownNames` are about to be declared, so no import may take them. */
  constructor(
    readonly file: TextFile,
    private readonly ownNames: readonly string[] = [],
  ) {}

  get statements(): Statement[] {
    return this.parse().program.body;
  }

  parse(): ParseResult {
    const { path, text } = this.file;
    if (this.parsed?.text !== text) {
      const result = parseSync(path, text);
      const [error] = result.errors;
      if (error !== undefined) {
        const location = { file: path, line: lineFinder(text)(error.labels[0]?.start ?? 0) };
        throw new MakerError('cannot_edit', `${error.message}. Nothing was written; mend that first.`, { location });
      }
      this.parsed = { text, result };
    }
    return this.parsed.result;
  }

  /** Imports a value from a package or an absolute path, and gives its name here: an alias, if the name is taken. */
  use(name: string, from: string): string {
    return this.import(name, from, false);
  }

  useType(name: string, from: string): string {
    return this.import(name, from, true);
  }

  /** Removes the import of a name that the rest of the file does not mention. */
  dropIfUnused(local: string): void {
    const declaration = this.imports.find((node) => bindingsOf(node).some((binding) => binding.local === local));
    const mentions = this.file.text.split(/[^\p{ID_Continue}$]+/u).filter((word) => word === local);
    const own = declaration && this.textOf(declaration).split(/[^\p{ID_Continue}$]+/u);
    if (declaration && this.isPlain(declaration) && mentions.length === own!.filter((word) => word === local).length) {
      const rest = bindingsOf(declaration).filter((binding) => binding.local !== local);
      const end = declaration.end + /^(\r\n?|\n)?/.exec(this.file.text.slice(declaration.end))![0].length;
      this.file.replace(
        declaration.start,
        end,
        rest.length > 0 ? `${this.print(rest, declaration.source.value)}\n` : '',
      );
    }
  }

  textOf({ start, end }: { start: number; end: number }): string {
    return this.file.text.slice(start, end);
  }

  /** The end of the line if only a comment follows the offset there, and otherwise the offset. */
  afterComment(offset: number): number {
    return (
      offset +
      (/^[ \t]*(\/\/.*|\/\*((?!\*\/).)*\*\/[ \t]*)?(?=[\r\n]|$)/.exec(this.file.text.slice(offset))?.[0].length ?? 0)
    );
  }

  specifierOf(from: string): string {
    const path = relative(dirname(this.file.path), from).replaceAll('\\', '/');
    return isAbsolute(from) ? path.replace(/^(?!\.\.\/)/, './') : from;
  }

  private get imports(): ImportDeclaration[] {
    return this.statements.filter((statement) => statement.type === 'ImportDeclaration');
  }

  private import(imported: string, from: string, isType: boolean): string {
    if (from === this.file.path) {
      return imported;
    }
    const isSource = ({ source: { value } }: ImportDeclaration): boolean =>
      value.startsWith('.')
        ? withoutExtension(resolve(dirname(this.file.path), value)) === withoutExtension(from)
        : value === from;
    const same = this.imports.filter(isSource);
    const known = same.flatMap(bindingsOf).find((binding) => binding.imported === imported);
    if (known !== undefined && (isType || !known.isType)) {
      return known.local;
    }
    const plain = same.filter((declaration) => this.isPlain(declaration));
    const holder = plain.find((declaration) => bindingsOf(declaration).some(({ local }) => local === known?.local));
    const binding = { imported, isType, local: holder ? known!.local : this.freeLocal(imported, from) };
    const declaration = holder ?? plain[0];
    if (declaration === undefined) {
      this.addImport(binding, this.specifierOf(from));
    } else {
      const bindings = bindingsOf(declaration).filter(({ local }) => local !== binding.local);
      const next = bindings.findIndex((other) => other.imported.toLowerCase() > imported.toLowerCase());
      bindings.splice(next === -1 ? bindings.length : next, 0, binding);
      this.file.replace(declaration.start, declaration.end, this.print(bindings, declaration.source.value));
    }
    return binding.local;
  }

  /** Whether it can be printed anew with nothing lost. */
  private isPlain(declaration: ImportDeclaration): boolean {
    const { start, end, specifiers, attributes } = declaration;
    const hasComment = this.parse().comments.some((comment) => comment.start > start && comment.start < end);
    const isNamed = specifiers.length > 0 && bindingsOf(declaration).every(({ imported }) => imported !== '');
    return isNamed && !hasComment && attributes.length === 0;
  }

  private freeLocal(name: string, from: string): string {
    const declared = this.statements.map(declarationOf).flatMap((node) => {
      const named = 'declarations' in node ? node.declarations : [node];
      return named.flatMap((one) => ('id' in one && one.id && 'name' in one.id ? [one.id.name] : []));
    });
    const taken = [...this.ownNames, ...declared, ...this.imports.flatMap(bindingsOf).map(({ local }) => local)];
    const isFramework = /^partita(\/[a-z]+)?$/.test(from);
    const alias = (isFramework ? 'Partita' : this.ownNames.includes(name) ? 'Base' : 'Other') + name;
    return freeName(taken.includes(name) ? alias : name, (candidate) => taken.includes(candidate));
  }

  private print(bindings: readonly Binding[], specifier: string): string {
    const [model] = this.imports;
    const onlyTypes = bindings.every(({ isType }) => isType);
    const names = bindings.map(({ imported, local, isType }) =>
      [isType && !onlyTypes && 'type', imported, local !== imported && `as ${local}`].filter(Boolean).join(' '),
    );
    const source = model?.source.raw?.startsWith('"') ? JSON.stringify(specifier) : quote(specifier);
    const head = onlyTypes ? 'import type {' : 'import {';
    const tail = `} from ${source}${model === undefined || this.textOf(model).endsWith(';') ? ';' : ''}`;
    const line = `${head} ${names.join(', ')} ${tail}`;
    const step = this.file.indentation('  ');
    const fits = line.length <= LINE_WIDTH || names.length === 1;
    return fits ? line : [head, ...names.map((name) => `${step}${name},`), tail].join('\n');
  }

  private addImport(binding: Binding, specifier: string): void {
    const line = this.print([binding], specifier);
    const { imports } = this;
    const previous = imports.findLast(({ source }) => rankOf(source.value) <= rankOf(specifier));
    if (previous !== undefined) {
      this.file.insert(this.afterComment(previous.end), `\n${line}`);
    } else if (imports[0] !== undefined) {
      this.file.insert(imports[0].start, `${line}\n`);
    } else {
      this.file.insert(this.startOfCode(), this.statements.length === 0 ? `${line}\n` : `${line}\n\n`);
    }
  }

  /** Before the first statement, its decorators and the comments that touch it. A header stays above. */
  private startOfCode(): number {
    const [first] = this.statements;
    const declaration = first && declarationOf(first);
    const decorators = declaration !== undefined && 'decorators' in declaration ? declaration.decorators : [];
    let start = Math.min(first?.start ?? this.file.text.length, ...decorators.map((decorator) => decorator.start));
    for (const comment of this.parse().comments.toReversed()) {
      if (comment.end <= start && /^[ \t]*(\r\n?|\n)?[ \t]*$/.test(this.textOf({ start: comment.end, end: start }))) {
        start = comment.start;
      }
    }
    return start;
  }
}
