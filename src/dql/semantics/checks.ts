import type { EntitySelection, Name, Path, PropertyKind, Select, Statement } from '../syntax/ast.ts';
import type { NameScope, Usage } from '../syntax/Names.ts';
import { findTarget, type Symbols, type Target } from './Symbols.ts';

const DESCRIPTIONS: Record<PropertyKind, string> = {
  field: 'a field',
  toOne: 'a to-one association',
  toMany: 'a collection',
};

function kindOf(target: Target): PropertyKind {
  if (target.kind === 'association') {
    return target.association.toMany ? 'toMany' : 'toOne';
  }
  return target.kind === 'polymorphic' ? 'toOne' : 'field';
}

function checkVisibility(symbols: Symbols, { node, scope }: Usage<Name>): void {
  const declaredIn = symbols.names.declarations.get(node.text)?.scope;
  let current: NameScope | undefined = scope;
  while (current !== undefined && current !== declaredIn) {
    current = current.outer;
  }
  if (current === undefined) {
    symbols.fail(`"${node.text}" is declared in a subselect, and is not known outside it.`, node.position);
  }
}

function checkPartial(symbols: Symbols, { alias, partial }: EntitySelection): void {
  const { metadata } = symbols.source(alias);
  const { properties, position } = partial!;
  for (const property of properties) {
    const target = findTarget(metadata, property);
    if (target === undefined) {
      symbols.fail(symbols.describeUnknown(metadata, alias.text, property), position, alias);
    }
    if (target.kind === 'association' && target.association.joinColumns.length === 0) {
      symbols.fail(`"${property}" has no column in ${metadata.name}. To load it, join and select it.`, position, alias);
    }
  }
  const missing = metadata.identifier.filter((property) => !properties.includes(property));
  if (missing.length > 0) {
    symbols.fail(`A partial ${metadata.name} needs its id. Add ${missing.join(' and ')}.`, position, alias);
  }
}

function checkPath(symbols: Symbols, path: Path): void {
  const kind = kindOf(symbols.target(path));
  if (path.accepts.includes(kind)) {
    return;
  }
  const written = path.property === undefined ? path.alias.text : `${path.alias.text}.${path.property}`;
  const hints: Record<PropertyKind, string> = {
    field: '',
    toOne: path.accepts.includes('field') ? ` Join it, or take its id with IDENTITY(${written}).` : '',
    toMany: ' Join it, or use SIZE(), IS EMPTY or MEMBER OF.',
  };
  const found = path.property === undefined ? 'an alias' : DESCRIPTIONS[kind];
  const wanted = path.accepts.map((accepted) => DESCRIPTIONS[accepted]).join(' or ');
  symbols.fail(`${written} is ${found}, and ${wanted} is needed here.${hints[kind]}`, path.position, path.alias);
}

function checkFetchJoins(symbols: Symbols, { items }: Select): void {
  const aliases = items.flatMap(({ selected }) => (selected.kind === 'entity' ? [selected.alias] : []));
  const sources = aliases.map((alias) => symbols.source(alias));
  const orphan = sources.find(({ via }) => via !== undefined && !sources.includes(via.parent));
  if (orphan?.via !== undefined) {
    const { parent, association } = orphan.via;
    const hasRoot = sources.some(({ via }) => via === undefined);
    symbols.fail(
      `"${orphan.alias}" is loaded into ${parent.alias}.${association.name}, so "${parent.alias}" must be selected too.` +
        (hasRoot ? '' : ` To get only ${orphan.metadata.shortName} entities, start FROM that class.`),
      aliases[sources.indexOf(orphan)]!.position,
    );
  }
}

/** Checks the classes and associations that a query names. It also works on a query that was read only in part. */
export function checkMentions(symbols: Symbols): void {
  for (const mention of symbols.names.mentions) {
    if (mention.kind === 'entity') {
      symbols.entity(mention.name);
    } else {
      symbols.association(mention.parent, mention.property, mention.followedAt);
    }
  }
}

/** Checks every use of an alias, a field and a selected name. */
export function checkUsages(symbols: Symbols, statement: Statement): void {
  const { aliases, partials, paths, variables } = symbols.names;
  for (const usage of aliases) {
    symbols.source(usage.node);
    checkVisibility(symbols, usage);
  }
  partials.forEach((selection) => checkPartial(symbols, selection));
  paths.forEach((path) => checkPath(symbols, path));
  for (const usage of variables) {
    symbols.variable(usage.node);
    checkVisibility(symbols, usage);
  }
  if (statement.kind === 'select') {
    checkFetchJoins(symbols, statement);
  }
}
