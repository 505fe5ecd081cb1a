import { hash } from 'node:crypto';
import type { CatalogueEntry } from '../catalogue/Catalogue.ts';
import type { CatalogueFile } from '../catalogue/CatalogueFile.ts';
import { XliffReader } from '../catalogue/XliffReader.ts';

type Entries = readonly CatalogueEntry[];

const XML_ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#13;' };

function escapeXml(text: string): string {
  return text.replace(/[&<>\r]/g, (character) => XML_ESCAPES[character]!);
}

/** A JSON string is also a YAML one. */
function yamlText(text: string): string {
  return /^\p{L}[\p{L}\p{N}_.-]*$/u.test(text) && !/^(null|true|false)$/i.test(text) ? text : JSON.stringify(text);
}

function appendToBlock(source: string, entries: Entries): string {
  const indent = /^( *)[^\s#%-]/m.exec(source)?.[1] ?? '';
  const lines = entries.map(({ id, text }) => {
    const key = yamlText(id);
    // YAML allows a key of more than 1024 characters only in its explicit form.
    return `${indent}${key.length > 1000 ? `? ${key}\n${indent}` : key}: ${text === undefined ? '~' : yamlText(text)}\n`;
  });
  const [, body = source, end = ''] = /^(.*\n)(\.\.\.\s*)$/s.exec(source) ?? [];
  return `${body}${body === '' || body.endsWith('\n') ? '' : '\n'}${lines.join('')}${end}`;
}

function appendToBraces(source: string, entries: Entries): string {
  const end = source.lastIndexOf('}');
  const body = source.slice(0, end).trimEnd();
  const indent = /\n([ \t]+)\S/.exec(source)?.[1] ?? '  ';
  const lines = entries.map(({ id, text }) => `${indent}${JSON.stringify(id)}: ${JSON.stringify(text ?? null)}`);
  return `${body}${/[{,]$/.test(body) ? '' : ','}\n${lines.join(',\n')}\n${source.slice(end)}`;
}

function unitLines({ id, text }: CatalogueEntry, isVersion2: boolean): string[] {
  const unitId = hash('sha256', id).slice(0, 12);
  const source = `<source>${escapeXml(id)}</source>`;
  const content = escapeXml(text ?? '');
  if (isVersion2) {
    const segment = ['<segment state="initial">', `  ${source}`, `  <target>${content}</target>`, '</segment>'];
    return [`<unit id="${unitId}">`, ...segment.map((line) => `  ${line}`), '</unit>'];
  }
  return [
    `<trans-unit id="${unitId}">`,
    `  ${source}`,
    `  <target state="needs-translation">${content}</target>`,
    '</trans-unit>',
  ];
}

function appendToXliff(source: string, path: string, entries: Entries): string {
  const { isVersion2 } = new XliffReader(source, path);
  const holder = isVersion2 ? 'file' : 'body';
  const opened = source
    .replace(new RegExp(`<(${holder})((?:\\s[^<>]*)?)/>`), '<$1$2></$1>')
    .replace(/^(<\?xml[^>]*encoding=["'])(?!utf-8)[^"']+/i, '$1UTF-8');
  const end = opened.lastIndexOf(`</${holder}`);
  const before = opened.slice(0, end);
  const indent = /\n([ \t]*)$/.exec(before)?.[1] ?? '';
  const lines = entries.flatMap((entry) => unitLines(entry, isVersion2)).map((line) => `${indent}  ${line}\n`);
  return `${before.trimEnd()}\n${lines.join('')}${indent}${opened.slice(end)}`;
}

/** An XLIFF file without messages. */
export function emptyXliff(version: '1.2' | '2.0', sourceLocale: string, file: CatalogueFile): string {
  const [source, target] = [sourceLocale, file.locale].map((locale) => locale.replaceAll('_', '-'));
  const root = `<?xml version="1.0" encoding="UTF-8"?>\n<xliff xmlns="urn:oasis:names:tc:xliff:document:${version}" version="${version}"`;
  return version === '2.0'
    ? `${root} srcLang="${source}" trgLang="${target}">\n  <file id="f1">\n  </file>\n</xliff>\n`
    : `${root}>\n  <file source-language="${source}" target-language="${target}" datatype="plaintext" original="${file.domain}">\n` +
        '    <body>\n    </body>\n  </file>\n</xliff>\n';
}

/** The file's text with entries added at its end. The rest, with its comments, notes and order, is not rewritten. */
export function appendEntries(source: string, file: CatalogueFile, entries: Entries): string {
  if (file.format === 'xliff') {
    return appendToXliff(source, file.path, entries);
  }
  if (file.format === 'json' && source.trim() === '') {
    return appendToBraces('{}\n', entries);
  }
  const firstLine = source.split('\n').find((line) => !/^\s*(#|$)|^---\s*$/.test(line));
  return firstLine?.trimStart().startsWith('{') ? appendToBraces(source, entries) : appendToBlock(source, entries);
}
