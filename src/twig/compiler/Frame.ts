import type { MacroImport, StatementNode } from '../syntax/nodes.ts';
import { literal, type Unit } from './Unit.ts';

/**
 * The place that is being compiled. Generated functions are generators that take `self` (their template), a context,
 * `blocks`, `run` (the state of one render) and `depth`, and have the locals `output`, `line` and `value`.
 */
export interface Frame {
  readonly unit: Unit;
  /** The variable that holds the template's variables here. */
  readonly context: string;
  readonly strategy: string | false;
  /** The enclosing block. */
  readonly block: string | undefined;
  /** Whether the template extends or uses another. */
  readonly inherits: boolean;
  /** The state of the enclosing function: its variables for imports, and the value that `line` has by now. */
  readonly routine: { readonly imports: Map<MacroImport, string>; line: number };
  /** Compiles the body of a `capture`. */
  readonly statements: (nodes: readonly StatementNode[], frame: Frame) => string;
}

/** `callee(...values)`, with `line` set once the values are known if the expression spans several lines. */
export function callAt(frame: Frame, line: number, callee: string, values: readonly string[]): string {
  if (frame.routine.line === line) {
    return `${callee}(${values.join(', ')})`;
  }
  // After a branch the line is unknown, so every later call of this statement sets it too.
  frame.routine.line = 0;
  const last = values.at(-1);
  if (last === undefined || last.startsWith('...')) {
    return `(line = ${line}, ${callee}(${values.join(', ')}))`;
  }
  return `${callee}(${[...values.slice(0, -1), `(value = ${last}, line = ${line}, value)`].join(', ')})`;
}

/** The place that holds an imported template which is known only at run time. */
export function importSlot(frame: Frame, from: MacroImport): string {
  if (!from.isLocal) {
    return `importsOf(run, self)[${frame.unit.declare('slot', 'Symbol()', from)}]`;
  }
  const name = frame.routine.imports.get(from) ?? frame.unit.unique('imported');
  frame.routine.imports.set(from, name);
  return name;
}

/** The template that a macro is imported from. */
export function importedTemplate(frame: Frame, from: MacroImport): string {
  if (from.fixed === undefined) {
    return `checkImported(${importSlot(frame, from)})`;
  }
  return from.fixed === true ? 'self' : `store.get(${literal(from.fixed)})`;
}
