import type { FunctionSource } from '../FunctionNode.ts';
import type { Condition, Name, Parameter, Path, PropertyKind, Select, Statement, Value } from './ast.ts';
import { Names } from './Names.ts';
import { parseCondition } from './parseCondition.ts';
import { parseSelect, parseStatement } from './parseStatement.ts';
import { parseValue } from './parseValue.ts';
import { OPEN_PLACES, type Place, type PlaceName, STRICT_PLACES } from './places.ts';
import { TokenStream } from './TokenStream.ts';

export interface ParserOptions {
  /** Accepts only what Doctrine accepts. */
  readonly strict?: boolean | undefined;
  /** By name, in capitals. */
  readonly functions?: ReadonlyMap<string, FunctionSource> | undefined;
}

/** A recursive-descent parser for one query. It knows no metadata. The productions are in the `parse…` files. */
export class Parser {
  readonly tokens: TokenStream;
  readonly names: Names;
  readonly strict: boolean;
  readonly places: Record<PlaceName, Place>;
  readonly functions: ReadonlyMap<string, FunctionSource>;

  constructor(dql: string, options: ParserOptions) {
    this.tokens = new TokenStream(dql);
    this.names = new Names(this.tokens);
    this.strict = options.strict ?? false;
    this.places = this.strict ? STRICT_PLACES : OPEN_PLACES;
    this.functions = options.functions ?? new Map();
  }

  statement(): Statement {
    return parseStatement(this);
  }

  subselect(): Select {
    return this.names.inScope(() => parseSelect(this, true));
  }

  condition(): Condition {
    return parseCondition(this);
  }

  value(place: PlaceName): Value {
    return parseValue(this, this.places[place]);
  }

  path(accepts: readonly PropertyKind[]): Path {
    const alias = this.names.useAlias(this.tokens.word('an alias'));
    const property = this.tokens.accept('.') ? this.property() : undefined;
    const path: Path = {
      kind: 'path',
      alias,
      property: property?.text,
      position: (property ?? alias).position,
      accepts,
    };
    this.names.paths.push(path);
    return path;
  }

  /** Reads `title` or `price.amount`. The position is that of the last segment. */
  property(): Name {
    let name = this.tokens.word('the name of a field');
    while (this.tokens.accept('.')) {
      const { text, position } = this.tokens.word('the name of a field');
      name = { text: `${name.text}.${text}`, position };
    }
    return name;
  }

  parameter(): Parameter {
    const { text, position } = this.tokens.next();
    if (text.length === 1) {
      this.tokens.fail('parameter', 'A parameter has a name or a number, as :title and ?1 do.', position);
    }
    const name = text.slice(1);
    this.names.parameters.set(name, this.names.parameters.get(name) ?? position);
    return { kind: 'parameter', name, position };
  }

  className(): Name {
    const token = this.tokens.peek();
    // An entity may be called Order or Group.
    const isShortName = !this.strict && token.isA('keyword') && /^[A-Z][a-z]/.test(token.text);
    if (!token.isA('className', 'identifier') && !isShortName) {
      this.tokens.unexpected('the name of a class');
    }
    return { text: this.tokens.next().text, position: token.position };
  }

  entityName(): Name {
    const name = this.className();
    this.names.mentions.push({ kind: 'entity', name });
    return name;
  }
}
