import { AsTwigFilter } from 'partita/twig-bundle';
import type { ContentFormatter } from './ContentFormatter.ts';

export class ContentFilter {
  constructor(private readonly formatter: ContentFormatter) {}

  @AsTwigFilter('blog_format', { isSafe: ['html'] })
  format(content: string): string {
    return this.formatter.format(content);
  }
}
