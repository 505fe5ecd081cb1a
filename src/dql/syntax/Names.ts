import { didYouMean } from '../../support/index.ts';
import type { AssociationRange, EntitySelection, Name, NewObject, Path, Range, SelectItem } from './ast.ts';
import type { TokenStream } from './TokenStream.ts';

/** A query or a subselect. Names that are declared in it are visible in the scopes inside it. */
export interface NameScope {
  readonly outer: NameScope | undefined;
}

export interface Declaration {
  readonly node: Range | AssociationRange | SelectItem;
  readonly scope: NameScope;
}

export interface Usage<Node> {
  readonly node: Node;
  readonly scope: NameScope;
}

/** Something whose meaning is known as soon as it is read. */
export type Mention =
  | { readonly kind: 'entity'; readonly name: Name }
  | { readonly kind: 'association'; readonly parent: Name; readonly property: Name; readonly followedAt: number };

/** Every name that a query declares or uses, in the order of the text. The parser fills it for the semantic checks. */
export class Names {
  readonly declarations = new Map<string, Declaration>();
  readonly mentions: Mention[] = [];
  readonly aliases: Array<Usage<Name>> = [];
  readonly variables: Array<Usage<Name>> = [];
  readonly paths: Path[] = [];
  readonly partials: EntitySelection[] = [];
  readonly newObjects: NewObject[] = [];
  /** The offset at which each parameter first stands. */
  readonly parameters = new Map<string, number>();
  #scope: NameScope = { outer: undefined };

  constructor(private readonly tokens: TokenStream) {}

  inScope<T>(read: () => T): T {
    const outer = this.#scope;
    this.#scope = { outer };
    const result = read();
    this.#scope = outer;
    return result;
  }

  declare(name: Name, node: Declaration['node']): void {
    if (this.declarations.has(name.text)) {
      const message = `The name "${name.text}" is taken. Each alias in a query and its subselects needs its own.`;
      this.tokens.fail('semantic', message, name.position);
    }
    this.declarations.set(name.text, { node, scope: this.#scope });
  }

  /** Refuses a name that is not declared by now. */
  requireDeclared({ text }: Name, position: number, start?: number): void {
    if (!this.declarations.has(text)) {
      const message = `"${text}" is not declared before this place.${didYouMean(text, this.declarations.keys())}`;
      this.tokens.fail('semantic', message, position, start);
    }
  }

  isVariable(name: string): boolean {
    const node = this.declarations.get(name)?.node;
    return node !== undefined && 'selected' in node;
  }

  useAlias(node: Name): Name {
    this.aliases.push({ node, scope: this.#scope });
    return node;
  }

  useVariable(node: Name): Name {
    this.variables.push({ node, scope: this.#scope });
    return node;
  }
}
