import { createRequire } from 'node:module';
import type * as Xml from '@rgrove/parse-xml';
import { lineFinder, type SourceLocation } from '../../support/index.ts';
import { ConfigError } from '../ConfigError.ts';
import { MAX_DEPTH } from '../limits.ts';
import { checkSize, normalizeText, readText } from './text.ts';

/** An XML element. Names are as written, with their prefix. */
export interface XmlElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  /** The child elements. */
  readonly children: readonly XmlElement[];
  /** The child elements and the text between them, in order. */
  readonly nodes: ReadonlyArray<XmlElement | string>;
  /** All text inside, CDATA and descendants included. */
  readonly text: string;
  readonly location: SourceLocation;
}

function tooDeep(location: SourceLocation): ConfigError {
  return new ConfigError('limit_exceeded', `Elements are nested more than ${MAX_DEPTH} deep. Flatten them.`, {
    location,
  });
}

function parseDocument(xml: typeof Xml, text: string, file: string): Xml.XmlDocument {
  try {
    return xml.parseXml(text, { includeOffsets: true, preserveDocumentType: true });
  } catch (error) {
    if (!(error instanceof xml.XmlError)) {
      throw error instanceof RangeError ? tooDeep({ file }) : error;
    }
    const advice = /entity/i.test(error.message) ? '\nOnly &amp; &lt; &gt; &quot; &apos; and &#...; are expanded.' : '';
    throw new ConfigError('syntax', `Invalid XML: ${error.message.trimEnd()}${advice}`, {
      location: { file, line: error.line, column: error.column },
    });
  }
}

/** Parses XML and returns its root. Entities cannot be declared, so nothing outside the text is ever read. */
export function parseXml(source: string, file = 'XML'): XmlElement {
  checkSize(source.length, file);
  const text = normalizeText(source);
  const xml = createRequire(import.meta.url)('@rgrove/parse-xml') as typeof Xml;
  const document = parseDocument(xml, text, file);
  const lineOf = lineFinder(text);
  const doctype = document.children.find((node) => node instanceof xml.XmlDocumentType);
  if (doctype?.internalSubset?.includes('<!ENTITY')) {
    throw new ConfigError('syntax', 'Entity declarations are not allowed. Write the text in place.', {
      location: { file, line: lineOf(doctype.start) },
    });
  }
  const convert = (element: Xml.XmlElement, depth: number): XmlElement => {
    const location = { file, line: lineOf(element.start) };
    if (depth > MAX_DEPTH) {
      throw tooDeep(location);
    }
    const nodes = element.children.flatMap((child): Array<XmlElement | string> => {
      if (child instanceof xml.XmlElement) {
        return [convert(child, depth + 1)];
      }
      return child instanceof xml.XmlText ? [child.text] : [];
    });
    return {
      name: element.name,
      attributes: element.attributes,
      children: nodes.filter((node) => typeof node !== 'string'),
      nodes,
      text: nodes.map((node) => (typeof node === 'string' ? node : node.text)).join(''),
      location,
    };
  };
  return convert(document.root!, 1);
}

/** Reads and parses an XML file. */
export function loadXml(file: string): XmlElement {
  return parseXml(readText(file), file);
}
