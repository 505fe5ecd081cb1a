import { HttpCacheError } from './HttpCacheError.ts';

export const TAGS_HEADER = 'cache-tags';

/** The tags in the value of a header. */
export function parseTags(header: string | undefined): string[] {
  return [...new Set(header?.match(/[^\s,]+/g))];
}

export function checkTags(tags: readonly string[]): readonly string[] {
  for (const tag of tags) {
    if (typeof tag !== 'string' || !/^[!-+\--~]{1,256}$/.test(tag)) {
      throw new HttpCacheError(
        'invalid_tag',
        `${JSON.stringify(tag)} cannot be a cache tag. Use 1 to 256 ASCII characters, with no space or comma; ` +
          'pass other text through encodeURIComponent().',
      );
    }
  }
  return tags;
}
