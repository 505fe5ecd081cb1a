/** One page of a result. Loop over it, and ask it for what a pager shows. */
export class Page<T> implements Iterable<T> {
  constructor(
    readonly items: readonly T[],
    /** The number of this page, from 1. */
    readonly page: number,
    /** How many items a full page has. */
    readonly limit: number,
    /** How many items all pages have together. */
    readonly total: number,
  ) {}

  /** How many items this page has. */
  get length(): number {
    return this.items.length;
  }

  /** At least 1: an empty result has one empty page. */
  get pageCount(): number {
    return Math.max(1, Math.ceil(this.total / this.limit));
  }

  /** Whether there is no such page, which usually calls for a 404. */
  get isOutOfRange(): boolean {
    return !Number.isInteger(this.page) || this.page < 1 || this.page > this.pageCount;
  }

  /** The number of the page before, or null on the first. */
  get previous(): number | null {
    return this.page > 1 ? Math.min(Math.ceil(this.page) - 1, this.pageCount) : null;
  }

  /** The number of the page after, or null on the last. */
  get next(): number | null {
    return this.page < this.pageCount ? Math.max(Math.floor(this.page) + 1, 1) : null;
  }

  /** Up to `count` page numbers, with this page as near their middle as it can be. */
  pages(count = 7): number[] {
    const length = Math.min(count, this.pageCount);
    const middle = Math.floor(this.page) || 1;
    const first = Math.max(1, Math.min(middle - Math.floor((length - 1) / 2), this.pageCount - length + 1));
    return Array.from({ length }, (_, index) => first + index);
  }

  /** The same page with other items, such as their forms for an API. */
  map<R>(convert: (item: T, index: number) => R): Page<R> {
    return new Page(this.items.map(convert), this.page, this.limit, this.total);
  }

  [Symbol.iterator](): Iterator<T> {
    return this.items[Symbol.iterator]();
  }

  toJSON(): Pick<Page<T>, 'items' | 'page' | 'limit' | 'total' | 'pageCount'> {
    const { items, page, limit, total, pageCount } = this;
    return { items, page, limit, total, pageCount };
  }
}
