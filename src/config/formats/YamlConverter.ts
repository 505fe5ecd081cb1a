import type * as Yaml from 'yaml';
import { didYouMean, isPlainObject, setOwn, type SourceLocation } from '../../support/index.ts';
import { ConfigError, type ConfigErrorCode } from '../ConfigError.ts';
import { MAX_DEPTH, MAX_EXPANSION } from '../limits.ts';
import { entriesOf, locate, locationOf } from '../locations.ts';
import { TaggedValue } from '../TaggedValue.ts';

interface Anchor {
  readonly value: unknown;
  readonly size: number;
  readonly height: number;
}

/** The message for a character that stands where YAML needs a space. */
export function describeFalseSpace(character: string): string {
  const code = character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
  return `The character U+${code} on or near this line looks like a space, but is none. Replace it with a space.`;
}

/** Turns one YAML document's nodes into plain data, recording locations and bounding what aliases expand to. */
export class YamlConverter {
  private readonly anchors = new Map<string, Anchor>();
  private size = 0;
  private expansion = 0;
  private deepest = 0;

  constructor(
    private readonly yaml: typeof Yaml,
    private readonly locateOffset: (offset: number) => SourceLocation,
  ) {}

  convert(node: unknown, depth = 0): unknown {
    if (!this.yaml.isNode(node)) {
      return null;
    }
    if (this.yaml.isAlias(node)) {
      return this.expand(node, depth);
    }
    const { size, deepest } = this;
    this.size++;
    this.deepest = depth;
    const plain = this.convertUntagged(node, depth);
    const value = node.tag?.startsWith('!') && node.tag !== '!' ? new TaggedValue(node.tag.slice(1), plain) : plain;
    if (node.anchor !== undefined) {
      this.anchors.set(node.anchor, { value, size: this.size - size, height: this.deepest - depth });
    }
    this.deepest = Math.max(deepest, this.deepest);
    return value;
  }

  private convertUntagged(node: Exclude<Yaml.Node, Yaml.Alias>, depth: number): unknown {
    if (this.yaml.isMap(node)) {
      return this.convertMap(node, depth);
    }
    if (this.yaml.isSeq(node)) {
      const list = node.items.map((item) => this.convert(item, depth + 1));
      const places = locate(list, this.placeOf(node));
      node.items.forEach((item, index) => places.set(String(index), this.placeOf(item)));
      return list;
    }
    const invisible =
      node.type === 'PLAIN' && /^(?:-|\S+:)?([\u00A0\u2000-\u200B\u202F\u3000])/.exec(node.source ?? '')?.[1];
    if (invisible) {
      throw this.error('syntax', describeFalseSpace(invisible), node);
    }
    if (typeof node.value !== 'bigint') {
      return node.value;
    }
    // An integer that a number cannot hold stays text, so that no digit is lost.
    return Number.isSafeInteger(Number(node.value)) ? Number(node.value) : String(node.value);
  }

  private convertMap(node: Yaml.YAMLMap, depth: number): Record<string, unknown> {
    const map: Record<string, unknown> = {};
    const places = locate(map, this.placeOf(node));
    const written = new Set<string>();
    for (const pair of node.items) {
      const key = this.keyOf(pair.key ?? node, depth);
      if (node.flow && pair.value === null) {
        const message = `"${key}" has no value. Write "key: value" with a space after the colon, or quote text that has braces or commas.`;
        throw this.error('syntax', message, pair.key);
      }
      const value = this.convert(pair.value, depth + 1);
      if (key === '<<' && this.yaml.isScalar(pair.key) && pair.key.type === 'PLAIN') {
        for (const source of [value].flat()) {
          if (!isPlainObject(source)) {
            throw this.error('syntax', 'The merge key "<<" takes a map or a list of maps.', pair.key);
          }
          for (const [name, merged] of entriesOf(source).filter(([name]) => !places.has(name))) {
            setOwn(map, name, merged);
            places.set(name, locationOf(source, name));
          }
        }
        continue;
      }
      if (written.has(key)) {
        const message = `The key "${key}" is already on line ${places.get(key)?.line}. Remove or rename one of the two.`;
        throw this.error('syntax', message, pair.key);
      }
      written.add(key);
      setOwn(map, key, value);
      places.set(key, this.placeOf(pair.key));
    }
    return map;
  }

  private keyOf(node: unknown, depth: number): string {
    const key = this.convert(node, depth + 1);
    if (this.yaml.isScalar(node) && !(key instanceof TaggedValue)) {
      // As written, so that `1.10` and `007` stay themselves.
      return typeof key === 'string' ? key : (node.source ?? String(key));
    }
    if (typeof key === 'object') {
      throw this.error('syntax', 'A key must be text. Quote a value that starts with "{", "[" or "!".', node);
    }
    return String(key);
  }

  private expand(alias: Yaml.Alias, depth: number): unknown {
    const anchor = this.anchors.get(alias.source);
    if (anchor === undefined) {
      const hint = didYouMean(alias.source, this.anchors.keys()) || ' Quote a value that starts with "*".';
      throw this.error('syntax', `No finished anchor "&${alias.source}" stands before this alias.${hint}`, alias);
    }
    this.size += anchor.size;
    this.expansion += anchor.size;
    this.deepest = Math.max(this.deepest, depth + anchor.height);
    if (this.expansion > MAX_EXPANSION || this.deepest > MAX_DEPTH) {
      const message = `Aliases expand to more than ${MAX_EXPANSION} values or ${MAX_DEPTH} levels. Use fewer of them.`;
      throw this.error('limit_exceeded', message, alias);
    }
    return anchor.value;
  }

  private placeOf(node: unknown): SourceLocation {
    return this.locateOffset(this.yaml.isNode(node) ? (node.range?.[0] ?? 0) : 0);
  }

  private error(code: ConfigErrorCode, message: string, node: unknown): ConfigError {
    return new ConfigError(code, message, { location: this.placeOf(node) });
  }
}
