import { mimeTypes } from '../libraries.ts';
import { mediaTypeOf } from './syntax.ts';

const FORMATS = new Map<string, readonly string[]>([
  ['html', ['text/html', 'application/xhtml+xml']],
  ['txt', ['text/plain']],
  ['js', ['application/javascript', 'application/x-javascript', 'text/javascript']],
  ['css', ['text/css']],
  ['json', ['application/json', 'application/x-json']],
  ['jsonld', ['application/ld+json']],
  ['xml', ['text/xml', 'application/xml', 'application/x-xml']],
  ['rdf', ['application/rdf+xml']],
  ['atom', ['application/atom+xml']],
  ['rss', ['application/rss+xml']],
  ['form', ['application/x-www-form-urlencoded', 'multipart/form-data']],
]);

const FORMAT_BY_TYPE = new Map([...FORMATS].flatMap(([format, types]) => types.map((type) => [type, format])));

/** The media type of a format such as `json`, or of any file extension such as `csv`. */
export function mimeTypeOf(format: string): string | undefined {
  return FORMATS.get(format)?.[0] ?? (mimeTypes().lookup(format) || undefined);
}

/** The format of a media type: `html`, `txt`, `js`, `css`, `json`, `jsonld`, `xml`, `rdf`, `atom`, `rss` or `form`. */
export function formatOf(mimeType: string): string | undefined {
  return FORMAT_BY_TYPE.get(mediaTypeOf(mimeType));
}
