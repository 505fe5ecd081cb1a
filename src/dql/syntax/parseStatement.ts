import type {
  AssociationRange,
  Condition,
  Delete,
  EntitySelection,
  From,
  Join,
  NewObject,
  Ordering,
  Path,
  Range,
  Select,
  SelectItem,
  Statement,
  Update,
  Value,
} from './ast.ts';
import type { Parser } from './Parser.ts';
import { formOf, isOperator } from './parseValue.ts';
import { SINGLE_VALUE } from './places.ts';

function parsePartial(parser: Parser): EntitySelection {
  const { tokens, names } = parser;
  const alias = names.useAlias(tokens.word('an alias'));
  tokens.expect('.');
  tokens.expect('{');
  const properties = tokens.list(() => parser.property().text);
  const selection: EntitySelection = {
    kind: 'entity',
    alias,
    partial: { properties, position: tokens.expect('}').position },
  };
  names.partials.push(selection);
  return selection;
}

function parseNewObject(parser: Parser): NewObject {
  const className = parser.className();
  const values = parser.tokens.parenthesized(() => parser.tokens.list(() => parser.value('argument')));
  const node: NewObject = { kind: 'new', className, arguments: values };
  parser.names.newObjects.push(node);
  return node;
}

function parseSelected(parser: Parser, isSubselect: boolean): SelectItem['selected'] {
  const { tokens, names } = parser;
  const isComputed = !parser.strict && names.isVariable(tokens.peek().text);
  if (tokens.peek().isA('identifier') && formOf(parser) === 'name' && !isComputed) {
    return { kind: 'entity', alias: names.useAlias(tokens.word('an alias')) };
  }
  if (isSubselect) {
    return parser.value('subselected');
  }
  if (tokens.accept('PARTIAL')) {
    return parsePartial(parser);
  }
  return !tokens.is('(', 1) && tokens.accept('NEW') ? parseNewObject(parser) : parser.value('selected');
}

function parseSelectItem(parser: Parser, isSubselect: boolean): SelectItem {
  const { tokens } = parser;
  const isAlwaysUnnamed = isSubselect && parser.strict && (tokens.peek().isA('identifier') || tokens.is('('));
  const selected = parseSelected(parser, isSubselect);
  if (isAlwaysUnnamed) {
    return { selected, name: undefined, hidden: false };
  }
  const hasAs = tokens.accept('AS');
  const hidden = !isSubselect && tokens.accept('HIDDEN');
  const name = hasAs || tokens.peek().isA('identifier') ? tokens.word('a name for the value') : undefined;
  const item = { selected, name, hidden };
  // Doctrine forgets a name that is given in a subselect.
  if (name !== undefined && !(isSubselect && parser.strict)) {
    parser.names.declare(name, item);
  }
  return item;
}

function parseRange(parser: Parser, isAliasOptional = false): Range {
  const { tokens } = parser;
  if (tokens.is('(') && tokens.is('SELECT', 1)) {
    const message = 'A subselect cannot stand in FROM or JOIN. Use IN or EXISTS, or a native query.';
    tokens.fail('semantic', message, tokens.peek(-1).position);
  }
  const entity = parser.entityName();
  tokens.accept('AS');
  const isUnnamed = isAliasOptional && !tokens.peek().isA('identifier');
  const alias = isUnnamed ? { text: '', position: entity.position } : tokens.word(`an alias for ${entity.text}`);
  const range: Range = { kind: 'range', entity, alias };
  parser.names.declare(alias, range);
  return range;
}

function parseAssociationRange({ tokens, names }: Parser): AssociationRange {
  const parent = names.useAlias(tokens.word('an alias'));
  names.requireDeclared(parent, tokens.peek().position, parent.position);
  tokens.expect('.');
  const property = tokens.word('the name of an association');
  names.mentions.push({ kind: 'association', parent, property, followedAt: tokens.peek().position });
  tokens.accept('AS');
  const alias = tokens.word(`an alias for ${parent.text}.${property.text}`);
  const range: AssociationRange = { kind: 'association', parent, property, alias };
  names.declare(alias, range);
  return range;
}

function parseIndexBy(parser: Parser): Path | undefined {
  if (!parser.tokens.accept('INDEX')) {
    return undefined;
  }
  parser.tokens.expect('BY');
  return parser.path(SINGLE_VALUE);
}

function parseClause(parser: Parser, keyword: string): Condition | undefined {
  return parser.tokens.accept(keyword) ? parser.condition() : undefined;
}

function parseJoin(parser: Parser): Join {
  const { tokens } = parser;
  const left = tokens.accept('LEFT');
  tokens.accept(left ? 'OUTER' : 'INNER');
  tokens.expect('JOIN');
  const range = tokens.is('.', 1) ? parseAssociationRange(parser) : parseRange(parser);
  const indexBy = range.kind === 'association' ? parseIndexBy(parser) : undefined;
  return { left, range, indexBy, condition: parseClause(parser, 'WITH') };
}

function parseFrom(parser: Parser): From {
  const { tokens } = parser;
  const range = parseRange(parser);
  const indexBy = parseIndexBy(parser);
  const joins: Join[] = [];
  while (tokens.is('JOIN') || tokens.is('LEFT') || tokens.is('INNER')) {
    joins.push(parseJoin(parser));
  }
  return { range, indexBy, joins };
}

/** At the start of a term to group or order by, a keyword can only be an alias. */
function isKeywordAlias({ tokens }: Parser): boolean {
  return tokens.peek().isA('keyword') && tokens.is('.', 1);
}

function parseGrouping(parser: Parser): Value {
  if (isKeywordAlias(parser)) {
    return parser.path(SINGLE_VALUE);
  }
  const { tokens, names } = parser;
  const first = tokens.peek();
  const form = formOf(parser);
  const isExpression = form !== undefined && form !== 'name' && parser.places.grouping.alone.has(form);
  if (isExpression || (!parser.strict && (first.isA('end') || isOperator(tokens, 1)))) {
    return parser.value('grouping');
  }
  names.requireDeclared(first, first.position);
  return names.isVariable(first.text)
    ? { kind: 'variable', name: names.useVariable(tokens.word('a name')) }
    : parser.path(SINGLE_VALUE);
}

function parseOrderedValue(parser: Parser): Value {
  const { tokens, names } = parser;
  if (isKeywordAlias(parser)) {
    return parser.path(SINGLE_VALUE);
  }
  const form = formOf(parser);
  if (parser.strict && form === 'coalesce' && isOperator(tokens, tokens.distancePastParentheses(1))) {
    // Doctrine reads this far, and stops at the operator.
    return parser.value('scalar');
  }
  const isWord = form === 'name' || (tokens.peek().isA('keyword') && !tokens.is('CASE') && !tokens.is('(', 1));
  return isWord && (parser.strict || !isOperator(tokens, 1))
    ? { kind: 'variable', name: names.useVariable(tokens.word('a name')) }
    : parser.value('ordering');
}

function parseOrdering(parser: Parser): Ordering {
  const value = parseOrderedValue(parser);
  return { value, descending: !parser.tokens.accept('ASC') && parser.tokens.accept('DESC') };
}

function parseByClause<T>(parser: Parser, keyword: string, item: (parser: Parser) => T): T[] {
  if (!parser.tokens.accept(keyword)) {
    return [];
  }
  parser.tokens.expect('BY');
  return parser.tokens.list(() => item(parser));
}

export function parseSelect(parser: Parser, isSubselect: boolean): Select {
  const { tokens } = parser;
  tokens.expect('SELECT');
  const distinct = tokens.accept('DISTINCT');
  const items = isSubselect ? [parseSelectItem(parser, true)] : tokens.list(() => parseSelectItem(parser, false));
  tokens.expect('FROM');
  return {
    kind: 'select',
    distinct,
    items,
    from: tokens.list(() => parseFrom(parser)),
    where: parseClause(parser, 'WHERE'),
    groupBy: parseByClause(parser, 'GROUP', parseGrouping),
    having: parseClause(parser, 'HAVING'),
    orderBy: parseByClause(parser, 'ORDER', parseOrdering),
  };
}

function parseUpdate(parser: Parser): Update {
  const range = parseRange(parser);
  parser.tokens.expect('SET');
  const assignments = parser.tokens.list(() => {
    const path = parser.path(SINGLE_VALUE);
    parser.tokens.expect('=');
    return { path, value: parser.value('assigned') };
  });
  return { kind: 'update', range, assignments, where: parseClause(parser, 'WHERE') };
}

function parseDelete(parser: Parser): Delete {
  parser.tokens.accept('FROM');
  return { kind: 'delete', range: parseRange(parser, true), where: parseClause(parser, 'WHERE') };
}

export function parseStatement(parser: Parser): Statement {
  const { tokens } = parser;
  let statement: Statement;
  if (tokens.accept('UPDATE')) {
    statement = parseUpdate(parser);
  } else if (tokens.accept('DELETE')) {
    statement = parseDelete(parser);
  } else {
    statement = tokens.is('SELECT') ? parseSelect(parser, false) : tokens.unexpected('SELECT, UPDATE or DELETE');
  }
  return tokens.peek().isA('end') ? statement : tokens.unexpected('the end of the query');
}
