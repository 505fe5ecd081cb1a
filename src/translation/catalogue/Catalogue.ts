import type { SourceLocation } from '../../support/index.ts';

export const DEFAULT_DOMAIN = 'messages';
export const ICU_SUFFIX = '+intl-icu';

export interface Message {
  readonly text: string;
  readonly isIcu: boolean;
}

/** A message as a file lists it. Without a text it is not translated yet. */
export interface CatalogueEntry {
  readonly id: string;
  readonly text: string | undefined;
  readonly location?: SourceLocation | undefined;
}

export interface Domain {
  readonly domain: string;
  readonly isIcu: boolean;
}

export type CatalogueRow = readonly [domain: string, id: string, text: string, isIcu: boolean];

export function parseDomain(name: string): Domain {
  const isIcu = name.endsWith(ICU_SUFFIX);
  return { domain: isIcu ? name.slice(0, -ICU_SUFFIX.length) : name, isIcu };
}

/** The messages of one locale. */
export class Catalogue {
  private readonly domains = new Map<string, Map<string, Message>>();

  /** Of two rows for one message, the later wins. */
  constructor(rows: Iterable<CatalogueRow> = []) {
    for (const [domain, id, text, isIcu] of rows) {
      this.set(id, domain, { text, isIcu });
    }
  }

  get(id: string, domain: string): Message | undefined {
    return this.domains.get(domain)?.get(id);
  }

  /** An ICU message wins over a plain one, whichever comes first. */
  add({ domain, isIcu }: Domain, entries: readonly CatalogueEntry[]): void {
    for (const { id, text } of entries) {
      if (text !== undefined && (isIcu || !this.get(id, domain)?.isIcu)) {
        this.set(id, domain, { text, isIcu });
      }
    }
  }

  rows(): CatalogueRow[] {
    return [...this.domains].flatMap(([domain, messages]) =>
      Array.from(messages, ([id, { text, isIcu }]): CatalogueRow => [domain, id, text, isIcu]),
    );
  }

  private set(id: string, domain: string, message: Message): void {
    this.domains.set(domain, (this.domains.get(domain) ?? new Map<string, Message>()).set(id, message));
  }
}
