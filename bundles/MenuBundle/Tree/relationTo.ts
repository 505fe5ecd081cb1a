function segmentsOf({ pathname }: URL): string[] {
  const decode = (escapes: string): string => Buffer.from(escapes.replaceAll('%', ''), 'hex').toString();
  return pathname
    .split('/')
    .filter(Boolean)
    .map((segment) => segment.replace(/(%[\da-f]{2})+/gi, decode));
}

/**
 * Whether a link leads to the page or to a path above it. The page must have the link's query parameters, and may have
 * more. A home page, which is at most `homeDepth` segments deep, is above nothing.
 */
export function relationTo(page: URL, link: string, homeDepth: number): 'same' | 'above' | undefined {
  const target = URL.parse(link, page.href);
  if (target === null || target.host !== page.host || target.hash !== '') {
    return undefined;
  }
  const [own, pages] = [segmentsOf(target), segmentsOf(page)];
  const fits =
    own.every((segment, position) => segment === pages[position]) &&
    [...target.searchParams].every(([name, value]) => page.searchParams.has(name, value));
  if (!fits) {
    return undefined;
  }
  return own.length === pages.length ? 'same' : own.length > homeDepth ? 'above' : undefined;
}
