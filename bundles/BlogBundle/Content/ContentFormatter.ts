import { escapeHtml } from 'partita/twig';

/** Turns the content of a post into HTML. Replace this service for Markdown; what it returns is printed as it is. */
export class ContentFormatter {
  format(content: string): string {
    return content
      .split(/(?:\r?\n){2,}/)
      .map((paragraph) => `<p>${escapeHtml(paragraph).replace(/\r?\n/g, '<br>')}</p>`)
      .join('\n');
  }
}
