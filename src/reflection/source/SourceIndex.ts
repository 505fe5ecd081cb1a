import type { ResourceSet } from '../../config/index.ts';
import { ModuleResolver } from './ModuleResolver.ts';
import { type DeclarationNode, type Link, SourceModule } from './SourceModule.ts';

export interface Declaration {
  readonly module: SourceModule;
  readonly name: string;
  readonly node: DeclarationNode;
}

/** What a name stands for: a declaration, a variable (no `node`), or a whole module. */
export type Binding =
  | Declaration
  | { readonly module: SourceModule; readonly name: string; node?: undefined }
  | SourceModule;

export function isDeclaration(binding: Binding | undefined): binding is Declaration {
  return binding !== undefined && !(binding instanceof SourceModule) && binding.node !== undefined;
}

/** Parses files on demand, and follows names through imports and re-exports to their declarations. */
export class SourceIndex {
  readonly resolver = new ModuleResolver();
  private readonly modules = new Map<string, SourceModule>();

  constructor(private readonly resources: ResourceSet | undefined) {}

  module(file: string): SourceModule {
    let module = this.modules.get(file);
    if (module === undefined) {
      this.resources?.addFile(file);
      module = SourceModule.load(file);
      this.modules.set(file, module);
    }
    return module;
  }

  /** Looks up a possibly dotted name as code in `module` sees it. */
  lookup(module: SourceModule, [first = '', ...rest]: readonly string[]): Binding | undefined {
    let binding = this.local(module, first, new Set());
    for (const name of rest) {
      const scope = binding instanceof SourceModule ? binding : binding?.module.namespace(binding.name);
      binding = scope && this.exported(scope, name);
    }
    return binding;
  }

  exported(module: SourceModule, name: string, visited = new Set<string>()): Binding | undefined {
    const visit = `${module.file}#${name}#${module.outer !== undefined}`;
    if (visited.has(visit)) {
      return undefined;
    }
    visited.add(visit);
    const entry = module.exports.get(name);
    if (entry !== undefined) {
      return typeof entry === 'string' ? this.local(module, entry, visited) : this.follow(module, entry, visited);
    }
    for (const specifier of name === 'default' ? [] : module.wildcardExports) {
      const binding = this.follow(module, { specifier, name }, visited);
      if (binding !== undefined) {
        return binding;
      }
    }
    // `export = library` exports the members of the namespace `library`, in which `export` may be left out.
    const assigned = module.exports.get('default');
    const namespace = typeof assigned === 'string' ? module.namespace(assigned) : undefined;
    if (namespace !== undefined) {
      return this.exported(namespace, name, visited);
    }
    return module.outer !== undefined || module.file.endsWith('js') ? this.local(module, name, visited) : undefined;
  }

  follow(module: SourceModule, { specifier, name }: Link, visited = new Set<string>()): Binding | undefined {
    const file = this.resolver.typesFile(module.file, specifier);
    if (file === undefined || !/\.[cm]?[jt]s$/.test(file)) {
      return undefined;
    }
    return name === '*' ? this.module(file) : this.exported(this.module(file), name, visited);
  }

  private local(module: SourceModule, name: string, visited: Set<string>): Binding | undefined {
    const node = module.declarations.get(name);
    if (node !== undefined || module.variables.has(name)) {
      return node === undefined ? { module, name } : { module, name, node };
    }
    const link = module.imports.get(name);
    return link === undefined
      ? module.outer && this.local(module.outer, name, visited)
      : this.follow(module, link, visited);
  }
}
