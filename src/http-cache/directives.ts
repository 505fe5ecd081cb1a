import type { Response } from '../http-foundation/index.ts';

const DIRECTIVE = /([^\s,=]+)(?:=(?:"((?:[^"\\]|\\.)*)"|([^\s,]*)))?/g;

/** RFC 9111, section 1.2.2. */
const MAX_SECONDS = 2 ** 31;

/** The directives of a `Cache-Control` header. Of two with one name, the first counts. */
export class Directives {
  private readonly values = new Map<string, string | undefined>();

  constructor(header = '') {
    for (const [, name, quoted, plain] of [...header.matchAll(DIRECTIVE)].reverse()) {
      this.values.set(name!.toLowerCase(), quoted ?? plain);
    }
  }

  /** Those that the response will be sent with. */
  static of(response: Response): Directives {
    return new Directives(response.headers.get('cache-control'));
  }

  /** Whether any of them is present, with or without a value. */
  has(...names: string[]): boolean {
    return names.some((name) => this.values.has(name));
  }

  /** The value, or undefined when the directive is absent. One that is no number is 0. */
  seconds(name: string, whenBare = 0): number | undefined {
    const value = this.values.get(name);
    if (value === undefined) {
      return this.values.has(name) ? whenBare : undefined;
    }
    return /^\d+$/.test(value) ? Math.min(Number(value), MAX_SECONDS) : 0;
  }
}

/** Drops what lets a shared cache keep the response, and with it a lifetime that was meant for every visitor. */
export function withhold(response: Response): void {
  const directives = Directives.of(response);
  if (!directives.has('private', 'no-store')) {
    response.headers.set('cache-control', 'no-cache, private');
    response.headers.remove('expires');
  }
}
