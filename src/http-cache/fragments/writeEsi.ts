import type { Include, Part, Source } from './Include.ts';

/** The `Surrogate-Control` of a body with includes. */
export const ESI_CONTROL = 'content="ESI/1.0"';

/** The start of anything that a surrogate would act on. */
const ESI_MARKUP = /<(?=\/?esi:|!--esi)/gi;

function attribute(name: string, { uri }: Source): string {
  return ` ${name}="${uri.replace(/["<>]/g, encodeURIComponent).replaceAll('&', '&amp;')}"`;
}

function tagOf({ src, alt, ignoreErrors }: Include): string {
  const fallback = alt === null ? '' : attribute('alt', alt);
  return `<esi:include${attribute('src', src)}${fallback}${ignoreErrors ? ' onerror="continue"' : ''} />`;
}

/** The body for a surrogate. The only ESI in it is the includes: any in the text is escaped. */
export function writeEsi(parts: readonly Part[]): string {
  return parts.map((part) => (typeof part === 'string' ? part.replace(ESI_MARKUP, '&lt;') : tagOf(part))).join('');
}
