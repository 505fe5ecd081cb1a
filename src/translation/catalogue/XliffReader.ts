import { parseXml, type XmlElement } from '../../config/index.ts';
import { didYouMean } from '../../support/index.ts';
import { languageOf } from '../locale/locales.ts';
import { TranslationError } from '../TranslationError.ts';
import type { CatalogueEntry } from './Catalogue.ts';

/** Inline elements that stand for their content. */
const WRAPPERS = new Set(['g', 'mrk', 'pc', 'bpt', 'ept', 'it', 'ph', 'sub']);
/** Inline elements without content, which stand for their `equiv-text` or `equiv`. */
const PLACEHOLDERS = new Set(['x', 'bx', 'ex', 'ph', 'sc', 'ec']);
/** What may stand beside units, and holds no message. */
const METADATA = new Set('header notes note skeleton context-group count-group prop-group bin-unit'.split(' '));
/** The states in which an empty target is meant. In others, it is what tools write for "not translated". */
const FINISHED = new Set(['translated', 'reviewed', 'signed-off', 'final']);

export function nameOf(element: XmlElement): string {
  return element.name.slice(element.name.indexOf(':') + 1);
}

function childrenOf(element: XmlElement, ...names: string[]): XmlElement[] {
  return element.children.filter((child) => names.includes(nameOf(child)));
}

function invalid(element: XmlElement, message: string): TranslationError {
  return new TranslationError('invalid_catalogue', message, { location: element.location });
}

function inlineText(node: XmlElement | string): string {
  if (typeof node === 'string') {
    return node;
  }
  const name = nameOf(node);
  const { hex = '', 'equiv-text': equivalent = node.attributes['equiv'] } = node.attributes;
  if (name === 'cp' && /^(10|[\da-f]?)[\da-f]{1,4}$/i.test(hex)) {
    return String.fromCodePoint(Number.parseInt(hex, 16));
  }
  if (PLACEHOLDERS.has(name) && node.nodes.length === 0) {
    if (equivalent === undefined) {
      throw invalid(node, `<${name}> does not say what it stands for. Give it equiv-text (1.2) or equiv (2.0).`);
    }
    return equivalent;
  }
  if (!WRAPPERS.has(name) && name !== 'sm' && name !== 'em') {
    throw invalid(
      node,
      `<${name}> is not part of XLIFF. To keep markup in a message, put the message in <![CDATA[ ]]>.`,
    );
  }
  return textOf(node);
}

function textOf(element: XmlElement): string {
  return element.nodes.map(inlineText).join('');
}

/** Reads XLIFF 1.2 and 2.0. */
export class XliffReader {
  readonly root: XmlElement;
  readonly isVersion2: boolean;

  constructor(source: string, file: string) {
    this.root = parseXml(source, file);
    const { version = '' } = this.root.attributes;
    if (nameOf(this.root) !== 'xliff' || !/^(1\.[012]|2\.\d)$/.test(version)) {
      throw invalid(this.root, 'An XLIFF file starts with <xliff version="1.2"> or <xliff version="2.0">.');
    }
    this.isVersion2 = version.startsWith('2');
  }

  get files(): XmlElement[] {
    return childrenOf(this.root, 'file');
  }

  /** The element that states a file's languages, and what it states. */
  languagesOf(file: XmlElement): { element: XmlElement; source: string | undefined; target: string | undefined } {
    const element = this.isVersion2 ? this.root : file;
    const [source, target] = this.isVersion2 ? ['srcLang', 'trgLang'] : ['source-language', 'target-language'];
    return { element, source: element.attributes[source], target: element.attributes[target] };
  }

  /** The units inside an element. What is neither a unit nor known to hold none is refused, and so never skipped. */
  unitsOf(parent: XmlElement): XmlElement[] {
    const unit = this.isVersion2 ? 'unit' : 'trans-unit';
    const holders = ['file', 'body', 'group'];
    return parent.children.flatMap((child) => {
      const name = nameOf(child);
      if (name === unit || holders.includes(name)) {
        return name === unit ? [child] : this.unitsOf(child);
      }
      if (METADATA.has(name) || child.name.includes(':')) {
        return [];
      }
      const hint = didYouMean(name, [unit, ...holders]) || ` In this version of XLIFF, a message is a <${unit}>.`;
      throw invalid(child, `<${name}> does not belong in <${nameOf(parent)}>.${hint}`);
    });
  }

  /** In a catalogue for the source language, a unit without a target has its source as its text. */
  entries(locale: string | undefined): CatalogueEntry[] {
    return this.root.children.flatMap((file) => {
      const { source = '' } = this.languagesOf(file);
      const isSourceLanguage = languageOf(source) === languageOf(locale ?? source);
      return this.unitsOf({ ...this.root, children: [file] }).flatMap((unit) => this.entriesOf(unit, isSourceLanguage));
    });
  }

  private entriesOf(unit: XmlElement, isSourceLanguage: boolean): CatalogueEntry[] {
    const name = unit.attributes[this.isVersion2 ? 'name' : 'resname'];
    const parts = this.isVersion2 ? childrenOf(unit, 'segment', 'ignorable') : [unit];
    if (parts.length === 0) {
      throw invalid(unit, 'A <unit> needs a <segment> with a <source> and a <target>.');
    }
    const read = parts.map((part) => this.readPart(part, isSourceLanguage || nameOf(part) === 'ignorable'));
    if (!name) {
      return read.filter((_, index) => nameOf(parts[index]!) !== 'ignorable');
    }
    const isTranslated = read.every(({ text }) => text !== undefined);
    return [
      { id: name, text: isTranslated ? read.map(({ text }) => text).join('') : undefined, location: unit.location },
    ];
  }

  private readPart(part: XmlElement, mayUseSource: boolean): CatalogueEntry {
    const [source, ...moreSources] = childrenOf(part, 'source');
    const [target, ...moreTargets] = childrenOf(part, 'target');
    if (source === undefined || moreSources.length + moreTargets.length > 0) {
      throw invalid(part, `A <${nameOf(part)}> needs one <source> and at most one <target>.`);
    }
    const misspelt = part.children.find((child) => didYouMean(nameOf(child), ['target']) !== '');
    if (target === undefined && misspelt !== undefined) {
      throw invalid(misspelt, `<${misspelt.name}> is not part of XLIFF. Did you mean "target"?`);
    }
    const { location } = part;
    const id = textOf(source);
    if (target === undefined) {
      return { id, text: mayUseSource ? id : undefined, location };
    }
    const text = textOf(target);
    const isFinished = FINISHED.has((this.isVersion2 ? part : target).attributes['state'] ?? '');
    return { id, text: text !== '' || isFinished ? text : undefined, location };
  }
}
