import { loadXml, type XmlElement } from '../../config/index.ts';
import { didYouMean, formatLocation, setOwn, type SourceLocation } from '../../support/index.ts';
import { MappingError } from '../MappingError.ts';
import type { Locate } from './readDefinition.ts';
import { XML_GRAMMAR } from './xmlGrammar.ts';

type Data = Record<string, unknown>;

const BOOLEANS =
  /^(nullable|unique|insertable|updatable|version|readOnly|orphanRemoval|associationKey|fixed|unsigned|jsonb)$/;
const NUMBERS = /^(length|precision|scale|allocationSize|initialValue)$/;

function camelCase(name: string): string {
  return name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
}

function invalid(problem: string, { location }: XmlElement): MappingError {
  return new MappingError('invalid_mapping', problem, { location });
}

/** Text that is not of the key's type stays text, for the schema to refuse. */
function typed(key: string, text: string): unknown {
  if (BOOLEANS.test(key) && /^(true|false|0|1|)$/.test(text)) {
    // Doctrine's exporter writes false as no text.
    return text === 'true' || text === '1';
  }
  return NUMBERS.test(key) && /^-?\d+$/.test(text) ? Number(text) : text;
}

function check(element: XmlElement): void {
  const [attributes, children] = XML_GRAMMAR[element.name]!.map((list) => list.split(' ').filter(Boolean));
  const refuse = (what: string, name: string, known: string[] | undefined, at: XmlElement): void => {
    if (known !== undefined && !known.includes(name)) {
      const hint = didYouMean(name, known) || (known.length > 0 ? ` It takes: ${known.join(', ')}.` : '');
      throw invalid(`<${element.name}> has no ${what} "${name}".${hint}`, at);
    }
  };
  for (const name of Object.keys(element.attributes).filter((name) => !/^(xmlns|xsi:)/.test(name))) {
    refuse('attribute', name, attributes, element);
  }
  for (const child of element.children) {
    refuse('element', child.name, children, child);
    check(child);
  }
}

function required(element: XmlElement, attribute: string): string {
  const value = element.attributes[attribute];
  if (value === undefined) {
    throw invalid(`<${element.name}> needs the attribute "${attribute}".`, element);
  }
  return value;
}

function optionsOf({ children }: XmlElement): Data {
  return Object.fromEntries(
    children.map((option) => {
      const name = required(option, 'name');
      const list = option.children.map(({ text }) => (/^\d+$/.test(text) ? Number(text) : text || null));
      return [name, list.length > 0 ? list : typed(name, option.text)];
    }),
  );
}

function mapOf({ children }: XmlElement, key: string, valueOf: (child: XmlElement) => unknown): Data {
  return Object.fromEntries(children.map((child) => [required(child, key), valueOf(child)]));
}

function methodsOf({ children }: XmlElement): Data {
  const groups = Map.groupBy(children, (callback) => required(callback, 'type'));
  return Object.fromEntries([...groups].map(([event, all]) => [event, all.map((one) => required(one, 'method'))]));
}

const CLASS_TYPES: Readonly<Record<string, string>> = { 'entity-extension': 'extension' };

/** The section of a definition that each property's element goes into, and the attribute that names it. */
const SECTIONS: Readonly<Record<string, readonly [section: string, key: string]>> = {
  id: ['id', 'name'],
  field: ['fields', 'name'],
  embedded: ['embedded', 'name'],
  polymorphic: ['polymorphic', 'field'],
  'one-to-one': ['oneToOne', 'field'],
  'many-to-one': ['manyToOne', 'field'],
  'one-to-many': ['oneToMany', 'field'],
  'many-to-many': ['manyToMany', 'field'],
};

/** Translates Doctrine's XML into the keys of its YAML, and remembers the lines. */
export class XmlDriver {
  private readonly places = new Map<object, Map<string, SourceLocation>>();

  readonly locate: Locate = (collection, key) => this.places.get(collection)?.get(key);

  read(file: string): Array<{ target: string; definition: Data; location: SourceLocation }> {
    const root = loadXml(file);
    if (root.name !== 'doctrine-mapping') {
      throw invalid(`The root element is <${root.name}>, but must be <doctrine-mapping>.`, root);
    }
    check(root);
    return root.children.map((element) => ({
      target: required(element, 'name'),
      definition: Object.assign(this.convert(element, 'name'), {
        type: CLASS_TYPES[element.name] ?? camelCase(element.name),
      }),
      location: element.location,
    }));
  }

  private set(collection: object, key: string, value: unknown, element: XmlElement): void {
    const places = this.places.get(collection) ?? new Map<string, SourceLocation>();
    const first = places.get(key);
    if (first !== undefined) {
      throw invalid(`"${key}" is written already, at ${formatLocation(first)}. Remove one of the two.`, element);
    }
    this.places.set(collection, places.set(key, element.location));
    setOwn(collection as Data, key, value);
  }

  /** The attributes, but for the one that names the element, and the children. */
  private convert(element: XmlElement, naming?: string): Data {
    const data: Data = {};
    for (const [name, text] of Object.entries(element.attributes).filter(([name]) => name !== naming)) {
      if (name !== 'use-column-prefix' && name !== 'field-name' && !(name === 'length' && text === '0')) {
        data[camelCase(name)] = typed(camelCase(name), text);
      }
    }
    if (/^(false|0)$/.test(element.attributes['use-column-prefix'] ?? '')) {
      data.columnPrefix = false;
    }
    for (const child of element.children) {
      const [section, key] = SECTIONS[child.name] ?? [];
      if (section === undefined || key === undefined) {
        this.set(data, camelCase(child.name.replace(/(override)s$/, '$1')), this.valueOf(child), child);
      } else {
        this.set((data[section] ??= {}) as Data, required(child, key), this.convert(child, key), child);
      }
    }
    return data;
  }

  /** A list of the children, or with `key` a map by that attribute. */
  private collect({ children }: XmlElement, valueOf: (child: XmlElement) => unknown, key?: string): object {
    const collection = key === undefined ? [] : {};
    children.forEach((child, position) => {
      this.set(collection, key === undefined ? String(position) : required(child, key), valueOf(child), child);
    });
    return collection;
  }

  private valueOf(element: XmlElement): unknown {
    switch (element.name) {
      case 'options':
        return optionsOf(element);
      case 'extensions':
        return mapOf(element, 'name', optionsOf);
      case 'cascade':
        // Doctrine's exporter writes it for "all". There is no merge() to cascade.
        return element.children.map(({ name }) => name.slice('cascade-'.length)).filter((name) => name !== 'merge');
      case 'order-by':
        return mapOf(element, 'name', ({ attributes }) => attributes.direction ?? 'ASC');
      case 'discriminator-map':
      case 'targets':
        return mapOf(element, 'value', (entry) => required(entry, 'class'));
      case 'lifecycle-callbacks':
        return methodsOf(element);
      case 'entity-listeners':
        return this.collect(element, methodsOf, 'class');
      case 'attribute-overrides':
        return this.collect(element, (one) => one.children.map((field) => this.convert(field, 'name'))[0], 'name');
      case 'association-overrides':
        return this.collect(element, (override) => this.convert(override, 'name'), 'name');
      case 'inversed-by':
        return required(element, 'name');
      case 'indexes':
      case 'unique-constraints':
      case 'join-columns':
      case 'inverse-join-columns':
        return this.collect(element, (child) => this.convert(child));
      default:
        return this.convert(element);
    }
  }
}
