import type { MetadataRegistry } from '../mapping/index.ts';
import type { PlatformName } from './FunctionNode.ts';
import { type ChangePlan, planChange } from './plan/planChange.ts';
import { planSelect, type SelectPlan } from './plan/planSelect.ts';
import { checkMentions, checkUsages } from './semantics/checks.ts';
import { Symbols } from './semantics/Symbols.ts';
import { DIALECTS } from './sql/dialects.ts';
import { type FilterConstraint, SqlWriter } from './sql/SqlWriter.ts';
import type { Statement } from './syntax/ast.ts';
import { Parser, type ParserOptions } from './syntax/Parser.ts';

export interface CompileOptions extends ParserOptions {
  readonly metadata: MetadataRegistry;
  readonly platform: PlatformName;
  readonly filters?: FilterConstraint | undefined;
}

/** All that running a query needs. It holds no value of a parameter, so it serves every execution. */
export interface CompiledQuery {
  readonly dql: string;
  /** The offset at which each parameter first stands. */
  readonly parameters: ReadonlyMap<string, number>;
  /** The roots of all entities that it reads or changes. */
  readonly entities: readonly string[];
  readonly plan: SelectPlan | ChangePlan;
}

/** Parses and checks a query, and turns it into SQL and a plan for its result. */
export function compileQuery(dql: string, options: CompileOptions): CompiledQuery {
  const parser = new Parser(dql, options);
  const symbols = new Symbols(dql, parser.names, options.metadata, parser.strict);
  let statement: Statement;
  try {
    statement = parser.statement();
  } finally {
    // An unknown class or association often causes a syntax error further on, so it is the one to report.
    checkMentions(symbols);
  }
  checkUsages(symbols, statement);
  const writer = new SqlWriter(symbols, DIALECTS[options.platform], options.filters);
  const plan = statement.kind === 'select' ? planSelect(writer, statement) : planChange(writer, statement);
  return { dql, parameters: parser.names.parameters, entities: [...writer.entities], plan };
}
