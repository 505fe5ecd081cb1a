import { ContentFormatter } from 'partita/blog-bundle';

/** Shows what stands between backticks as code. */
export class CodeFormatter extends ContentFormatter {
  override format(content: string): string {
    return super.format(content).replace(/`([^`<]+)`/g, '<code>$1</code>');
  }
}
