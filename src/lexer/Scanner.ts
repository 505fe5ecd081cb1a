import { messageOf, PartitaError } from '../support/index.ts';

/** The source of a regular expression, or one whose flags are ignored. */
export type Pattern = string | RegExp;

function alternatives(patterns: readonly Pattern[], flags: string, owner: string): string {
  const sources = patterns.map((pattern) => (typeof pattern === 'string' ? pattern : pattern.source));
  for (const source of sources) {
    try {
      new RegExp(source, flags);
    } catch (cause) {
      const message = `${owner} has a pattern that JavaScript cannot read. ${messageOf(cause)}.`;
      throw new PartitaError('invalid_pattern', message, { cause });
    }
  }
  return sources.length === 0 ? '(?!)' : sources.join('|');
}

/** Cuts text into the pieces that become tokens. */
export class Scanner {
  readonly #expression: RegExp;

  constructor(catchable: readonly Pattern[], nonCatchable: readonly Pattern[], modifiers: string, owner: string) {
    const flags = `${modifiers.replaceAll(/[gy]/g, '')}g`;
    const source = `(${alternatives(catchable, flags, owner)})|${alternatives(nonCatchable, flags, owner)}`;
    this.#expression = new RegExp(source, flags);
  }

  /** Reports each catchable match, each group of a non-catchable match, and the text that nothing matches. */
  scan(input: string, report: (text: string, position: number) => void): void {
    let end = 0;
    for (const match of input.matchAll(this.#expression)) {
      const text = match[0];
      if (text === '') {
        continue;
      }
      if (match.index > end) {
        report(input.slice(end, match.index), end);
      }
      end = match.index + text.length;
      if (match[1] !== undefined) {
        report(text, match.index);
        continue;
      }
      let offset = 0;
      for (let number = 2; number < match.length; number++) {
        const group = match[number];
        const start = group ? text.indexOf(group, offset) : -1;
        if (group && start !== -1) {
          report(group, match.index + start);
          offset = start + group.length;
        }
      }
    }
    if (end < input.length) {
      report(input.slice(end), end);
    }
  }
}
