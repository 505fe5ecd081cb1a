import { escapePattern } from '../compiler/translateRequirement.ts';
import type { Token } from '../RouteTable.ts';

/** `textSource` gives the expression for the text at a position. */
function sourceOf(tokens: readonly Token[], textSource: (text: string, index: number) => string): string {
  return tokens.reduceRight<string>((rest, token, index) => {
    if (typeof token === 'string') {
      return textSource(token, index) + rest;
    }
    const separator = escapePattern(token.separator);
    if (!token.optional) {
      return `${separator}(${token.pattern})${rest}`;
    }
    // The slash at the start of a path is never left out. `(x|)`, unlike `(x)?`, captures an empty value.
    return index === 0 ? `${separator}(?:(${token.pattern})|)${rest}` : `(?:${separator}(${token.pattern})${rest}|)`;
  }, '');
}

/** An expression that skips the text at the start of each segment, and compares only what precedes the first. */
function skipping(text: string): string {
  const [head = '', ...segments] = text.split('/');
  return [escapePattern(head), ...segments.map((segment) => segment && `[^/]{${segment.match(/./gsu)!.length}}`)].join(
    '/',
  );
}

/**
 * Builds regular expressions, one for all routes of the same form: `/posts/{id}` and `/users/{id}` share theirs.
 * An expression for each route would outgrow the processor's caches, and matching would slow down with their number.
 */
export class SharedExpressions {
  private readonly expressions = new Map<string, RegExp>();
  private readonly names = new Map<string, readonly string[]>();

  /** Takes a path with and without a last slash. It skips the text that `RouteTree` has compared already. */
  forPath(tokens: readonly Token[]): RegExp {
    const treeEnd = tokens.findIndex((token) => typeof token !== 'string' && token.allowsSlash);
    const source = sourceOf(tokens, (text, index) =>
      treeEnd === -1 || index < treeEnd ? skipping(text) : escapePattern(text),
    );
    return this.compile(`^${source.replace(/\/$/, '')}/?$`, 'su');
  }

  forHost(tokens: readonly Token[]): RegExp {
    return this.compile(`^${sourceOf(tokens, escapePattern)}$`, 'isu');
  }

  /** The names of the placeholders, in the order of the groups. */
  namesOf(tokens: readonly Token[]): readonly string[] {
    const names = tokens.flatMap((token) => (typeof token === 'string' ? [] : token.name));
    return remember(this.names, names.join(), () => names);
  }

  private compile(source: string, flags: string): RegExp {
    return remember(this.expressions, flags + source, () => new RegExp(source, flags));
  }
}

function remember<T>(known: Map<string, T>, key: string, make: () => T): T {
  if (!known.has(key)) {
    known.set(key, make());
  }
  return known.get(key)!;
}
