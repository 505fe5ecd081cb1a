import { HELPER_NAMES } from '../runtime/helpers.ts';
import type { NodeOf, StatementNode, TemplateNode } from '../syntax/nodes.ts';
import { type Outline, outlineOf } from '../syntax/outline.ts';
import { ExpressionCompiler } from './ExpressionCompiler.ts';
import type { Frame } from './Frame.ts';
import { assign, assignedNames, type Definitions, StatementCompiler } from './StatementCompiler.ts';
import { literal, type Unit } from './Unit.ts';

/** Raise it with every change to the generated code, so that cached templates are compiled again. */
export const COMPILER_VERSION = 3;

interface RoutineOptions {
  readonly line: number;
  readonly strategy?: string | false;
  readonly block?: string;
}

/** Compiles one template, or one `embed`, to the source of a `TemplateDefinition`. */
class TemplateCompiler implements Definitions {
  readonly #statements = new StatementCompiler(this);
  readonly #blocks: string[] = [];
  readonly #macros: string[] = [];
  readonly #embedded: string[] = [];
  readonly #outline: Outline;

  constructor(
    private readonly template: TemplateNode,
    private readonly unit: Unit,
    private readonly strategy: string | false,
  ) {
    this.#outline = outlineOf(template, unit.origin);
  }

  compile(): string {
    const { parent, uses, isUsable } = this.#outline;
    const body = this.#body();
    const traits = uses.map(({ template, aliases, line }) => [(template as NodeOf<'constant'>).value, aliases, line]);
    return `{
body: ${body},
parent: ${parent ? this.#parent(parent) : 'undefined'},
uses: ${literal(traits)},
isUsable: ${literal(isUsable)},
blocks: [${this.#blocks.join(',\n')}],
macros: [${this.#macros.join(',\n')}],
embedded: [${this.#embedded.join(',\n')}],
}`;
  }

  addBlock({ name, body, line }: NodeOf<'block'>, strategy: string | false): void {
    const code = this.#routine({ line, strategy, block: name }, (frame) => `${this.#run(body, frame)}return output;`);
    this.#blocks.push(`[${literal(name)}, ${code}]`);
  }

  addMacro({ name, parameters, body, line }: NodeOf<'macro'>): void {
    const code = this.#routine({ line }, (frame) => {
      const defaults = parameters.map(({ name: parameter, fallback }) => {
        const value = fallback ? new ExpressionCompiler(frame).compile(fallback) : 'null';
        return `if (context[${literal(parameter)}] === undefined) ${assign('context', parameter, value)}`;
      });
      return `${defaults.join('')}${this.#statements.compile(body, frame)}return toMarkup(output);`;
    });
    this.#macros.push(`[${literal(name)}, ${literal(parameters.map((parameter) => parameter.name))}, ${code}]`);
  }

  addEmbedded(node: TemplateNode): number {
    return this.#embedded.push(new TemplateCompiler(node, this.unit, this.strategy).compile()) - 1;
  }

  #body(): string {
    const { parent } = this.#outline;
    const { body, line } = this.template;
    return this.#routine({ line: parent?.line ?? line }, (frame) => {
      if (parent === undefined) {
        return `${this.#run(body, frame)}return output;`;
      }
      body.filter((node) => node.type === 'block').forEach((node) => this.addBlock(node, this.strategy));
      const setUp = this.#run(
        body.filter((node) => node.type !== 'block' && node.type !== 'text'),
        frame,
      );
      frame.routine.line = parent.line;
      const template = new ExpressionCompiler(frame).compile(parent.template);
      return `${setUp}line = ${parent.line};\nreturn yield* store.resolve(${template}, false).display(context, blocks, run, depth);`;
    });
  }

  #parent({ template, line }: NodeOf<'extends'>): string {
    return template.type === 'constant' && typeof template.value === 'string'
      ? literal([template.value, line])
      : this.#routine(
          { line },
          (frame) => `return store.resolve(${new ExpressionCompiler(frame).compile(template)}, false);`,
        );
  }

  /** A context belongs to its caller, so whatever sets a variable works on a copy. */
  #run(nodes: readonly StatementNode[], frame: Frame): string {
    return `${assignedNames(nodes).size > 0 ? 'context = { ...context };\n' : ''}${this.#statements.compile(nodes, frame)}`;
  }

  #routine({ line, strategy = this.strategy, block }: RoutineOptions, compile: (frame: Frame) => string): string {
    const frame: Frame = {
      unit: this.unit,
      context: 'context',
      strategy,
      block,
      inherits: this.#outline.parent !== undefined || this.#outline.uses.length > 0,
      routine: { imports: new Map(), line },
      statements: (nodes, inner) => this.#statements.compile(nodes, inner),
    };
    const code = compile(frame);
    return `function* (self, context, blocks, run, depth) {
let ${["output = ''", `line = ${line}`, 'value', ...frame.routine.imports.values()].join(', ')};
try {
depth = deeper(depth);
${code}
} catch (error) {
throw locate(error, self, line);
}
}`;
  }
}

/** The body of a function that takes `helpers` and returns the template's definition. */
export function compileTemplate(template: TemplateNode, unit: Unit, strategy: string | false): string {
  const definition = new TemplateCompiler(template, unit, strategy).compile();
  const code = `${unit.declarations}return ${definition};`;
  const words = new Set(code.match(/\w+/g));
  return `'use strict';\nconst { ${HELPER_NAMES.filter((name) => words.has(name)).join(', ')} } = helpers;\n${code}`;
}
