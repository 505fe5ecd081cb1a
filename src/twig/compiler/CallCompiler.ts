import { compiledInPlace } from '../library/functions.ts';
import { constant, type ExpressionNode, type NodeOf } from '../syntax/nodes.ts';
import { bindArguments, checkOrder, findMissing } from './bindArguments.ts';
import type { ExpressionCompiler, Reading } from './ExpressionCompiler.ts';
import { callAt, type Frame, importedTemplate } from './Frame.ts';
import { isSafe } from './isSafe.ts';
import { awaited, literal } from './Unit.ts';

type Call = NodeOf<'filter' | 'function' | 'test'>;
type Bound = ReadonlyArray<ExpressionNode | undefined>;

/** What counts an unloaded collection or tests for null needs no loading. */
const SHALLOW = new Set(['filter length', 'test empty', 'test null', 'test none']);

/** Compiles calls of filters, functions, tests and macros. */
export class CallCompiler {
  constructor(private readonly expressions: ExpressionCompiler) {}

  get #frame(): Frame {
    return this.expressions.frame;
  }

  compile(node: Call | NodeOf<'macroCall'>, reading: Reading): string {
    if (node.type === 'macroCall') {
      return this.#macro(node);
    }
    const isInPlace = this.#frame.unit.registry.find(node.type, node.name)?.callable.callback === compiledInPlace;
    if (isInPlace && node.type === 'test') {
      return this.isDefined(node.input);
    }
    if (isInPlace && node.type === 'filter' && node.name === 'raw') {
      return this.expressions.compile(node.input);
    }
    const { unit, context } = this.#frame;
    const { bound, missing } = this.#bind(node);
    if (missing !== undefined) {
      return callAt(this.#frame, node.line, 'refuse', [literal(missing)]);
    }
    if (isInPlace && node.type === 'function') {
      return this.#builtIn(node, bound, reading);
    }
    if (isInPlace && node.type === 'filter' && node.name === 'default') {
      const input = this.expressions.compile(node.input, { isLenient: true });
      const fallback = this.expressions.compile(bound[0] ?? constant('', node.line));
      return `((value = ${awaited(`unlessEmpty(${input})`)}) !== null ? value : ${fallback})`;
    }
    const { callable, wildcards } = unit.registry.find(node.type, node.name)!;
    const values = [
      ...(callable.options.needsEnvironment ? ['environment'] : []),
      ...(callable.options.needsContext ? [`{ ...${context} }`] : []),
      ...wildcards.map(literal),
      ...(node.type === 'function' ? [] : [this.#input(node, callable.options.preEscape)]),
      ...bound.map((value) => (value === undefined ? 'undefined' : this.expressions.item(value))),
    ];
    const callback = unit.declare('callback', `link(${literal(node.type)}, ${literal(callable.name)})`);
    // One wrapper for each callback, so that the engine can inline the call.
    const callee = unit.declare(
      node.type,
      `function call(...values) {
  try { return ready(${callback}(...values)); } catch (error) { return retry(error, call.bind(null, ...values)); }
}`,
    );
    return awaited(callAt(this.#frame, node.line, callee, values));
  }

  /** `node is defined` */
  isDefined(node: ExpressionNode): string {
    const frame = this.#frame;
    if (node.type === 'name') {
      const isSpecial = ['_self', '_context', '_charset'].includes(node.name);
      return isSpecial ? 'true' : `Object.hasOwn(${frame.context}, ${literal(node.name)})`;
    }
    if (node.type === 'attribute') {
      const object = this.expressions.compile(node.object, { isLenient: true, isShallow: true });
      return awaited(
        callAt(frame, node.line, 'hasAttribute', [object, this.expressions.compile(node.key), literal(node.access)]),
      );
    }
    if (node.type === 'macroCall') {
      return `${importedTemplate(frame, node.from)}.hasMacro(toText(${this.expressions.compile(node.macro)}))`;
    }
    if (node.type === 'function' && ['block', 'attribute', 'constant'].includes(node.name)) {
      return this.#isCallDefined(node);
    }
    return ['constant', 'list', 'hash'].includes(node.type)
      ? 'true'
      : frame.unit.fail(node.line, '"defined" tests a variable, an attribute, a block, a macro or a constant.');
  }

  /** Renders a template, given code for it, with the variables of an `include` or `embed`. */
  include(template: string, variables: ExpressionNode | null | undefined, withContext: string, line: number): string {
    const { context } = this.#frame;
    const base = withContext === 'true' ? context : `(${withContext} ? ${context} : globals)`;
    const values = [template, variables ? this.variables(base, variables) : base, 'run', 'depth'];
    return `(yield* ${callAt(this.#frame, line, 'include', values)})`;
  }

  /** A new context: the variables of `base`, and those of the hash. */
  variables(base: string, hash: ExpressionNode): string {
    const code = this.expressions.compile(hash);
    return hash.type === 'hash' && code.startsWith('({ ')
      ? `{ ...${base}, ${code.slice(3, -1)}`
      : `{ ...${base}, ...toVariables(${code}) }`;
  }

  #bind(node: Call): { bound: Bound; missing: string | undefined } {
    const { unit } = this.#frame;
    const match =
      unit.registry.find(node.type, node.name) ??
      unit.fail(node.line, unit.registry.explainUnknown(node.type, node.name));
    const subject = `the ${node.type} "${node.name}"`;
    const bound = bindArguments(unit, subject, match.callable.parameters, node.arguments);
    const missing = findMissing(subject, match.callable.parameters, bound);
    const isSyntax = node.arguments.some(({ name }) => name) || ['block', 'attribute'].includes(node.name);
    return missing !== undefined && isSyntax ? unit.fail(node.line, missing) : { bound, missing };
  }

  #input({ type, name, input }: NodeOf<'filter' | 'test'>, preEscape: string | undefined): string {
    const code = this.expressions.compile(input, { isShallow: SHALLOW.has(`${type} ${name}`) });
    return preEscape === undefined || isSafe(input, preEscape, this.#frame.unit.registry)
      ? code
      : `escapeUnlessMarkup(${code}, escaper(${literal(preEscape)}))`;
  }

  #builtIn({ name, line }: NodeOf<'function'>, [first, second, third, fourth]: Bound, reading: Reading): string {
    const frame = this.#frame;
    const { expressions } = this;
    if (name === 'include') {
      const template = `store.resolve(${expressions.compile(first!)}, ${fourth ? expressions.condition(fourth) : false})`;
      return this.include(template, second, third ? expressions.condition(third) : 'true', line);
    }
    if (name === 'attribute') {
      return expressions.attribute(this.#asAttribute(line, [first, second, third]), reading);
    }
    if (name === 'block') {
      const [template, blocks] = this.#blockOwner(second);
      const values = [`toText(${expressions.compile(first!)})`, frame.context, blocks, 'run', 'depth'];
      return `(yield* ${callAt(frame, line, `${template}.displayBlock`, values)})`;
    }
    if (frame.block === undefined || !frame.inherits) {
      return frame.unit.fail(line, 'parent() works only in a block of a template that extends or uses another.');
    }
    const values = [literal(frame.block), frame.context, 'blocks', 'run', 'depth'];
    return `(yield* ${callAt(frame, line, 'self.displayParentBlock', values)})`;
  }

  #blockOwner(template: ExpressionNode | undefined): [template: string, blocks: string] {
    return template ? [`store.resolve(${this.expressions.compile(template)}, false)`, 'undefined'] : ['self', 'blocks'];
  }

  #asAttribute(line: number, [object, key, list]: Bound): NodeOf<'attribute'> {
    const values = list ? [{ value: { type: 'spread', value: list, line } as const }] : [];
    return { type: 'attribute', object: object!, key: key!, access: 'any', arguments: values, optional: false, line };
  }

  #isCallDefined(node: NodeOf<'function'>): string {
    const { bound } = this.#bind(node);
    if (node.name === 'attribute') {
      return this.isDefined(this.#asAttribute(node.line, bound));
    }
    const name = this.expressions.compile(bound[0] ?? constant('', node.line));
    if (node.name === 'constant') {
      return `hasConstant(store.registry, ${name}, ${bound[1] ? this.expressions.compile(bound[1]) : 'null'})`;
    }
    const [template, blocks] = this.#blockOwner(bound[1]);
    return `(yield* ${template}.knowsBlock(toText(${name}), ${this.#frame.context}, ${blocks}, run))`;
  }

  #macro({ from, macro, arguments: list, line }: NodeOf<'macroCall'>): string {
    const frame = this.#frame;
    checkOrder(frame.unit, 'the call of the macro', list);
    const name =
      macro.type === 'constant' ? literal(String(macro.value)) : `toText(${this.expressions.compile(macro)})`;
    const positional = list.filter((argument) => !argument.name).map(({ value }) => this.expressions.item(value));
    const named = list.flatMap(({ name: key, value }) =>
      key ? [`[${literal(key)}, ${this.expressions.compile(value)}]`] : [],
    );
    const values = [name, `[${positional.join(', ')}]`, `[${named.join(', ')}]`, 'run', 'depth'];
    return `(yield* ${callAt(frame, line, `${importedTemplate(frame, from)}.callMacro`, values)})`;
  }
}
