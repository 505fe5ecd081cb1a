const BLOCKS = 'p, div, h1, h2, h3, h4, h5, h6, ul, ol, table, blockquote, pre, hr, section, header, footer';

/** Stands for a line break while all other white space is collapsed. */
const BREAK = '\u0085';

/** The text of an HTML body, with its paragraphs and the targets of its links. */
export async function htmlToText(html: string): Promise<string> {
  const $ = (await import('cheerio/slim')).load(html);
  $('head, title, style, script').remove();
  $('img[alt]').each((_, image) => void $(image).replaceWith($('<span>').text($(image).attr('alt')!)));
  $('a[href]').each((_, element) => {
    const link = $(element);
    const target = link.attr('href')!;
    if (!target.startsWith('#') && link.text().trim() !== target.replace(/^mailto:/, '')) {
      link.append($('<span>').text(` <${target}>`));
    }
  });
  $('pre').each((_, element) => void $(element).text($(element).text().replaceAll('\n', BREAK)));
  $('br').replaceWith(BREAK);
  $('td, th').append(' ');
  $('li').prepend('- ');
  $('li, tr').append(BREAK);
  $(BLOCKS).before(BREAK.repeat(2)).after(BREAK.repeat(2));
  const lines = $.text().replace(/\s+/g, ' ').split(BREAK);
  return lines
    .map((line) => line.trim())
    .join('\n')
    .replace(/\n{3,}/g, '\n\n')
    .trim();
}

/** The URLs that a mail links to, each once: those of the HTML, and then those of the text. */
export async function linksOf({ html = '', text }: { html?: string | undefined; text: string }): Promise<string[]> {
  const $ = (await import('cheerio/slim')).load(html);
  const written = text.match(/https?:\/\/[^\s<>"]*[^\s<>".,;:!?)]/g) ?? [];
  return [
    ...new Set([
      ...$('a[href]')
        .toArray()
        .map((link) => link.attribs.href!),
      ...written,
    ]),
  ];
}
