import { type ExpressionNode, type NodeOf, type StatementNode, walk } from '../syntax/nodes.ts';
import { ExpressionCompiler } from './ExpressionCompiler.ts';
import { type Frame, importSlot } from './Frame.ts';
import { isSafe } from './isSafe.ts';
import { awaited, literal } from './Unit.ts';

/** Where the parts of a template that become functions of their own are handed in. */
export interface Definitions {
  addBlock(node: NodeOf<'block'>, strategy: string | false): void;
  addMacro(node: NodeOf<'macro'>): void;
  /** Returns the index of the embedded template. */
  addEmbedded(node: NodeOf<'template'>): number;
}

/** The variables that the statements may set in the context they run in. */
export function assignedNames(nodes: readonly StatementNode[]): Set<string> {
  const names = new Set<string>();
  walk(nodes, (node) => {
    if (node.type === 'set') {
      node.names.forEach((name) => names.add(name));
    }
    return !['block', 'macro', 'template'].includes(node.type);
  });
  return names;
}

export function assign(context: string, name: string, code: string): string {
  return name === '__proto__'
    ? `setOwn(${context}, '__proto__', ${code});\n`
    : `${context}[${literal(name)}] = ${code};\n`;
}

/** Turns statements into JavaScript that appends to `output`. */
export class StatementCompiler {
  constructor(private readonly definitions: Definitions) {}

  compile(nodes: readonly StatementNode[], frame: Frame): string {
    const code = nodes.map((node) => this.#statement(node, frame)).join('');
    frame.routine.line = 0;
    return code;
  }

  #statement(node: StatementNode, frame: Frame): string {
    switch (node.type) {
      case 'text':
        return `output += ${literal(node.text)};\n`;
      case 'autoescape':
        return this.compile(node.body, { ...frame, strategy: node.strategy });
      case 'macro':
        this.definitions.addMacro(node);
        return '';
      case 'extends':
      case 'use':
      case 'marker':
        return '';
      default:
        frame.routine.line = node.line;
        return `line = ${node.line};\n${this.#action(node, frame, new ExpressionCompiler(frame))}`;
    }
  }

  #action(node: StatementNode, frame: Frame, expressions: ExpressionCompiler): string {
    switch (node.type) {
      case 'print':
        return `output += ${this.#print(node.value, expressions)};\n`;
      case 'do':
        return `${expressions.compile(node.value, { isShallow: true })};\n`;
      case 'set':
        return this.#set(node, expressions);
      case 'if':
        return this.#if(node, expressions);
      case 'for':
        return this.#for(node, expressions);
      case 'with': {
        const context = frame.unit.unique('context');
        const base = node.only ? 'globals' : frame.context;
        const variables = node.variables ? expressions.calls.variables(base, node.variables) : `{ ...${base} }`;
        return `{\nconst ${context} = ${variables};\n${this.compile(node.body, { ...frame, context })}}\n`;
      }
      case 'block':
        this.definitions.addBlock(node, frame.strategy);
        return `output += yield* self.displayBlock(${literal(node.name)}, ${frame.context}, blocks, run, depth);\n`;
      case 'import': {
        const isSelf = node.template.type === 'name' && node.template.name === '_self';
        const template = isSelf ? 'self' : `store.resolve(${expressions.compile(node.template)}, false)`;
        return node.as.fixed === undefined ? `${importSlot(frame, node.as)} = ${template};\n` : `${template};\n`;
      }
      case 'include':
      case 'embed':
        return `output += ${expressions.calls.include(this.#included(node, expressions), node.variables, literal(!node.only), node.line)};\n`;
      case 'deprecated':
        return `store.deprecate(self, line, toText(${expressions.compile(node.message)}));\n`;
      default:
        return frame.unit.fail(node.line, `A tag gave a node of the type "${node.type}", which is not a statement.`);
    }
  }

  /** A safe branch of a choice is not escaped, whatever the other one is. */
  #print(node: ExpressionNode, expressions: ExpressionCompiler): string {
    const { strategy, unit } = expressions.frame;
    const show = (code: string, source: ExpressionNode): string =>
      strategy === false || isSafe(source, strategy, unit.registry)
        ? awaited(`printRaw(${code})`)
        : awaited(`${unit.declare('print', `printer(${literal(strategy)})`)}(${code})`);
    if (node.type === 'conditional' || (node.type === 'binary' && node.operator === '??')) {
      const branches = node.type === 'binary' ? [node.left, node.right] : [node.whenTrue ?? node.test, node.whenFalse];
      if (strategy === false || branches.some((branch) => isSafe(branch, strategy, unit.registry))) {
        return expressions.choose(node, (branch) => this.#print(branch, expressions), show);
      }
    }
    return node.type === 'constant' && typeof node.value === 'string'
      ? literal(node.value)
      : show(expressions.compile(node), node);
  }

  #set({ names, values }: NodeOf<'set'>, expressions: ExpressionCompiler): string {
    const { context } = expressions.frame;
    const codes = values.map((value) => expressions.compile(value, { isShallow: true }));
    if (names.length === 1) {
      return assign(context, names[0]!, codes[0]!);
    }
    const assignments = names.map((name, index) => assign(context, name, `assigned[${index}]`));
    return `{\nconst assigned = [${codes.join(', ')}];\n${assignments.join('')}}\n`;
  }

  #if({ branches, otherwise }: NodeOf<'if'>, expressions: ExpressionCompiler): string {
    const { frame } = expressions;
    const parts = branches.map(
      ({ test, body }) => `if (${expressions.condition(test)}) {\n${this.compile(body, frame)}}`,
    );
    return `${parts.join(' else ')}${otherwise.length > 0 ? ` else {\n${this.compile(otherwise, frame)}}` : ''}\n`;
  }

  /** A loop works on a copy of the context. Afterwards, variables that existed before it take their new values. */
  #for({ keyName, valueName, sequence, body, otherwise }: NodeOf<'for'>, expressions: ExpressionCompiler): string {
    const { frame } = expressions;
    const outer = frame.context;
    const context = frame.unit.unique('context');
    const items = awaited(`toSequence(${expressions.compile(sequence)})`);
    const kept = [...assignedNames([...body, ...otherwise])]
      .filter((name) => name !== keyName && name !== valueName && name !== 'loop')
      .map(
        (name) =>
          `if (Object.hasOwn(${outer}, ${literal(name)})) ${assign(outer, name, `${context}[${literal(name)}]`)}`,
      );
    return [
      `{\nconst { keys, items } = ${items}, length = items.length, ${context} = { ...${outer} };\n`,
      'for (let index = 0; index < length; index++) {\n',
      assign(context, 'loop', `createLoop(${outer}, index, length)`),
      assign(context, keyName, 'keys === undefined ? index : keys[index]'),
      assign(context, valueName, 'items[index]'),
      `${this.compile(body, { ...frame, context })}}\n`,
      otherwise.length === 0 ? '' : `if (length === 0) {\n${this.compile(otherwise, { ...frame, context })}}\n`,
      `${kept.join('')}}\n`,
    ].join('');
  }

  #included(node: NodeOf<'include' | 'embed'>, expressions: ExpressionCompiler): string {
    if (node.type === 'include') {
      return `store.resolve(${expressions.compile(node.template)}, ${literal(node.ignoreMissing)})`;
    }
    const embedded = `self.embedded[${this.definitions.addEmbedded(node.embedded)}]`;
    const parent = node.embedded.body.find((statement) => statement.type === 'extends')!;
    return node.ignoreMissing
      ? `(store.resolve(${expressions.compile(parent.template)}, true) && ${embedded})`
      : embedded;
  }
}
