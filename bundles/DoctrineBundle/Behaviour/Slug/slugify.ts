/** Latin letters that do not come apart into a plain letter and an accent. */
const SPELLINGS: Readonly<Record<string, string>> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ł: 'l',
  ı: 'i',
};

/** Lower-case words. Latin letters lose their accents, and the letters of other scripts stay. */
export function slugify(text: string, separator: string): string {
  const plain = text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/(?<=\p{Script=Latin})\p{M}+|['’]/gu, '')
    .replace(/\p{Script=Latin}/gu, (letter) => SPELLINGS[letter] ?? letter)
    .normalize('NFC');
  return (plain.match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu) ?? []).join(separator);
}

/** The first `length` characters of a slug, with no separator at the end. */
export function cutSlug(slug: string, length: number): string {
  return Array.from(slug)
    .slice(0, length)
    .join('')
    .replace(/[-_.]+$/, '');
}
