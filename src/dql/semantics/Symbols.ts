import type {
  AssociationMetadata,
  ClassMetadata,
  FieldMetadata,
  MetadataRegistry,
  PolymorphicMetadata,
} from '../../mapping/index.ts';
import { didYouMean, getOwn, messageOf } from '../../support/index.ts';
import { QueryError } from '../QueryError.ts';
import type { Name, Path, SelectItem } from '../syntax/ast.ts';
import type { Names } from '../syntax/Names.ts';

/** What an alias ranges over. */
export interface Source {
  readonly alias: string;
  readonly metadata: ClassMetadata;
  /** Set when it is joined along an association. */
  readonly via?: { readonly parent: Source; readonly association: AssociationMetadata };
}

/** Where a path leads. */
export type Target =
  | { readonly kind: 'id' }
  | { readonly kind: 'field'; readonly field: FieldMetadata }
  | { readonly kind: 'association'; readonly association: AssociationMetadata }
  | { readonly kind: 'polymorphic'; readonly reference: PolymorphicMetadata };

/** Where a property of a class leads, or undefined when it is not mapped. */
export function findTarget(metadata: ClassMetadata, property: string): Target | undefined {
  const field = getOwn(metadata.fields, property);
  const association = getOwn(metadata.associations, property);
  const reference = getOwn(metadata.polymorphic, property);
  if (field !== undefined) {
    return { kind: 'field', field };
  }
  return association ? { kind: 'association', association } : reference && { kind: 'polymorphic', reference };
}

/** Gives the names of a query their meaning in the mapping. */
export class Symbols {
  readonly #sources = new Map<string, Source>();

  constructor(
    readonly dql: string,
    readonly names: Names,
    readonly registry: MetadataRegistry,
    private readonly strict: boolean,
  ) {}

  entity({ text, position }: Name): ClassMetadata {
    if (this.strict && !/[:\\#]/.test(text)) {
      this.fail(`Strict DQL has no short names. Write "${text}" with its namespace or its bundle.`, position);
    }
    try {
      return this.registry.get(text);
    } catch (cause) {
      throw new QueryError('semantic', messageOf(cause), { dql: this.dql, position }, { cause });
    }
  }

  source(alias: Name): Source {
    return this.#sources.get(alias.text) ?? this.#declare(alias);
  }

  /** The association that a join follows. */
  association(parent: Name, property: Name, position = property.position): AssociationMetadata {
    const { metadata } = this.source(parent);
    const association = getOwn(metadata.associations, property.text);
    if (association !== undefined) {
      return association;
    }
    const hint = getOwn(metadata.polymorphic, property.text)
      ? ` It may refer to several entities: join one of them WITH ${parent.text}.${property.text} = its alias.`
      : didYouMean(property.text, Object.keys(metadata.associations));
    return this.fail(`${metadata.name} has no association "${property.text}" to join.${hint}`, position, property);
  }

  variable(name: Name): SelectItem {
    const node = this.names.declarations.get(name.text)?.node;
    if (node === undefined || !('selected' in node)) {
      const known = [...this.names.declarations.keys()].filter((text) => this.names.isVariable(text));
      const hint = node ? ` Name one of its fields, as in ${name.text}.id.` : didYouMean(name.text, known);
      return this.fail(`No selected value is called "${name.text}".${hint}`, name.position);
    }
    return node;
  }

  target(path: Path): Target {
    if (path.property === undefined) {
      return { kind: 'id' };
    }
    const { metadata } = this.source(path.alias);
    return (
      findTarget(metadata, path.property) ??
      this.fail(this.describeUnknown(metadata, path.alias.text, path.property), path.position, path.alias)
    );
  }

  /** Says that a class has no such property, and what was probably meant. */
  describeUnknown(metadata: ClassMetadata, alias: string, property: string): string {
    const problem = `${metadata.name} has no field or association "${property}".`;
    const [head = ''] = property.split('.');
    if (getOwn(metadata.associations, head)) {
      return `${problem} A path does not cross an association: JOIN ${alias}.${head}, and use the alias of the join.`;
    }
    const fields = Object.values(metadata.fields);
    const inner = fields.find(({ name }) => name.startsWith(`${property}.`));
    if (inner !== undefined) {
      return `${problem} It is an embeddable: name one of its fields, as in ${alias}.${inner.name}.`;
    }
    const subclass = metadata.subclasses.find((name) => findTarget(this.registry.get(name), property));
    if (subclass !== undefined) {
      return `${problem} Its subclass ${subclass} has: select from that class, or join it.`;
    }
    const byColumn = [
      ...fields.filter(({ column }) => column === property),
      ...Object.values(metadata.associations).filter((to) => to.joinColumns.some(({ name }) => name === property)),
    ];
    const properties = Object.keys({ ...metadata.fields, ...metadata.associations, ...metadata.polymorphic });
    return problem + (byColumn[0] ? ` It is the column of "${byColumn[0].name}".` : didYouMean(property, properties));
  }

  fail(message: string, position: number, start?: Name): never {
    throw new QueryError('semantic', message, { dql: this.dql, position, start: start?.position });
  }

  #declare({ text, position }: Name): Source {
    const node = this.names.declarations.get(text)?.node;
    if (node === undefined) {
      const hint = didYouMean(text, this.names.declarations.keys()) || ' A field is written after its alias: p.title.';
      return this.fail(`There is no alias "${text}".${hint}`, position);
    }
    if ('selected' in node) {
      return this.fail(`"${text}" names a selected value, and an alias from FROM or JOIN is needed here.`, position);
    }
    let source: Source;
    if (node.kind === 'range') {
      source = { alias: text, metadata: this.entity(node.entity) };
    } else {
      const via = { parent: this.source(node.parent), association: this.association(node.parent, node.property) };
      source = { alias: text, metadata: this.registry.get(via.association.target), via };
    }
    this.#sources.set(text, source);
    return source;
  }
}
