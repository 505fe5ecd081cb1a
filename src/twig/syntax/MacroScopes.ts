import type { ExpressionNode, MacroImport } from './nodes.ts';

interface Names {
  readonly templates: Map<string, MacroImport>;
  readonly macros: Map<string, { from: MacroImport; macro: string }>;
}

function emptyNames(): Names {
  return { templates: new Map(), macros: new Map() };
}

function fixedName(template: ExpressionNode): string | true | undefined {
  if (template.type === 'name') {
    return template.name === '_self' || undefined;
  }
  return template.type === 'constant' && typeof template.value === 'string' ? template.value : undefined;
}

/** The imported names in sight: those of the block or macro being read, and those at the top of its template. */
export class MacroScopes {
  readonly #top = emptyNames();
  #current = this.#top;

  get isLocal(): boolean {
    return this.#current !== this.#top;
  }

  /** Reads a block or macro. */
  within<T>(read: () => T): T {
    const outer = this.#current;
    this.#current = emptyNames();
    const result = read();
    this.#current = outer;
    return result;
  }

  importTemplate(template: ExpressionNode, alias: string): MacroImport {
    const fixed = fixedName(template);
    const known = this.#current.templates.get(alias) ?? { isLocal: this.isLocal, fixed };
    // Two imports under one name: which of them ran is known only at run time.
    known.fixed = known.fixed === fixed ? fixed : undefined;
    this.#current.templates.set(alias, known);
    return known;
  }

  importMacros(template: ExpressionNode, names: ReadonlyArray<readonly [macro: string, alias: string]>): MacroImport {
    const from = { isLocal: this.isLocal, fixed: fixedName(template) };
    names.forEach(([macro, alias]) => this.#current.macros.set(alias, { from, macro }));
    return from;
  }

  findTemplate(alias: string): MacroImport | undefined {
    return alias === '_self'
      ? { isLocal: false, fixed: true }
      : (this.#current.templates.get(alias) ?? this.#top.templates.get(alias));
  }

  findMacro(alias: string): { from: MacroImport; macro: string } | undefined {
    return this.#current.macros.get(alias) ?? this.#top.macros.get(alias);
  }
}
