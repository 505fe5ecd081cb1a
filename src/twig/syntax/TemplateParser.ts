import { didYouMean } from '../../support/index.ts';
import type { Registry } from '../extension/Registry.ts';
import type { TwigTag } from '../extension/TwigExtensionInterface.ts';
import type { TemplateOrigin } from '../TwigError.ts';
import { ExpressionParser } from './ExpressionParser.ts';
import type { StatementNode, TemplateNode } from './nodes.ts';
import { TemplateLexer } from './TemplateLexer.ts';

const MAX_NESTING = 100;
const OLD_TAGS: Readonly<Record<string, string>> = {
  filter: 'apply',
  spaceless: 'apply spaceless',
  raw: 'verbatim',
  elif: 'elseif',
  foreach: 'for',
};

interface OpenTag {
  readonly name: string;
  readonly line: number;
}

/** Reads a template. A tag's `parse()` gets it, positioned just after the name of the tag. */
export class TemplateParser extends ExpressionParser {
  readonly #open: OpenTag[] = [];

  /** @internal */
  constructor(
    code: string,
    readonly origin: TemplateOrigin,
    registry: Registry,
    private readonly tags: ReadonlyMap<string, TwigTag>,
  ) {
    super(new TemplateLexer(code, origin).tokenize(), registry);
  }

  /** @internal */
  parseTemplate(): TemplateNode {
    return { type: 'template', line: 1, name: this.origin.name, body: this.parseUntil().body };
  }

  /** Consumes the `%}` of the current tag. */
  closeTag(): void {
    this.stream.expect('%}', 'to end the tag');
  }

  /** Reads statements up to one of the named tags, and consumes that tag's name but not its `%}`. */
  parseUntil(...ends: string[]): { body: StatementNode[]; end: string } {
    const { stream } = this;
    const body: StatementNode[] = [];
    while (stream.current.type !== 'end') {
      const { type, value, place: line } = stream.next();
      if (type === 'text') {
        body.push({ type: 'text', text: value, line });
      } else if (value === '{{') {
        body.push({ type: 'print', value: this.parseExpression(), line });
        this.#closePrint();
      } else {
        const name = stream.expectName('the name of a tag');
        if (ends.includes(name)) {
          return { body, end: name };
        }
        [this.#parseTag({ name, line }, ends) ?? []].flat().forEach((node) => body.push(node));
      }
    }
    const open = this.#open.at(-1);
    if (open !== undefined) {
      stream.fail(`"${open.name}" is never closed. Add {% ${ends.at(-1)} %}.`, open.line);
    }
    return { body, end: '' };
  }

  /** Closes the current tag, and reads its body and the whole of its end tag. The end tag may repeat `label`. */
  parseBody(end: string, label?: string): StatementNode[] {
    this.closeTag();
    const { body } = this.parseUntil(end);
    const { type, value } = this.stream.current;
    if (label !== undefined && type === 'name' && !this.stream.accept(label)) {
      this.stream.fail(`This "${end}" names "${value}", but it closes "${label}".`);
    }
    this.closeTag();
    return body;
  }

  #closePrint(): void {
    this.stream.expect('}}', this.stream.is('=') ? '(compare with "==", assign with "set")' : 'or an operator');
  }

  #parseTag(open: OpenTag, ends: readonly string[]): ReturnType<TwigTag['parse']> {
    const tag = this.tags.get(open.name) ?? this.stream.fail(this.#explainUnknown(open.name, ends), open.line);
    if (this.#open.push(open) > MAX_NESTING) {
      this.stream.refuse(`Tags nest deeper than ${MAX_NESTING} levels. Move a part into a template of its own.`);
    }
    const nodes = tag.parse(this, open.line);
    this.#open.pop();
    return nodes;
  }

  #explainUnknown(name: string, ends: readonly string[]): string {
    const open = this.#open.at(-1);
    if (name === 'else' || name === 'elseif' || (name.startsWith('end') && this.tags.has(name.slice(3)))) {
      return open === undefined
        ? `"${name}" has no tag that it belongs to.`
        : `"${name}" cannot stand here: "${open.name}" from line ${open.line} is open, and needs {% ${ends.at(-1)} %}.`;
    }
    const advice = Object.hasOwn(OLD_TAGS, name) ? ` Write "${OLD_TAGS[name]}".` : '';
    return `There is no tag "${name}".${advice || didYouMean(name, [...this.tags.keys(), ...ends])}`;
  }
}
