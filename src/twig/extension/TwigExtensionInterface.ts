import type { StatementNode, TemplateNode } from '../syntax/nodes.ts';
import type { TemplateParser } from '../syntax/TemplateParser.ts';
import type { TwigFilter, TwigFunction, TwigTest } from './TwigCallable.ts';
import type { TwigJs } from './twigJs.ts';

/** A tag. It reads its tokens, up to and including its last `%}`, and says in nodes what it means. */
export interface TwigTag {
  readonly name: string;
  parse(parser: TemplateParser, line: number): StatementNode | StatementNode[] | void;
}

/** What is about to be rendered: a template, or one of its blocks on behalf of `renderBlock()`. */
export interface RenderSubject {
  readonly template: string;
  readonly block?: string;
}

/** Adds to the language. Every member is optional; a later extension wins over an earlier one. */
export interface TwigExtensionInterface {
  getFilters?(): readonly TwigFilter[];
  getFunctions?(): readonly TwigFunction[];
  getTests?(): readonly TwigTest[];
  getTags?(): readonly TwigTag[];
  /** Variables of every template. They are read once, so they must not depend on the request. */
  getGlobals?(): Readonly<Record<string, unknown>>;
  /** What `constant()` and `enum()` find by name: values, enums, and classes with static properties. */
  getConstants?(): Readonly<Record<string, unknown>>;
  /** Escaping strategies by name. */
  getEscapers?(): Readonly<Record<string, (text: string) => string>>;
  /** Gets each parsed template before it is compiled, and may change its nodes. */
  visitTemplate?(template: TemplateNode): void;
  /** Called when a template, a parent or an include starts. The function it returns is called when that ends. */
  observeRender?(subject: RenderSubject): (() => void) | void;
  /** Gets a twig.js instance, for code that calls `extendFilter`, `extendFunction` and `extendTest`. */
  extendTwigJs?(twig: TwigJs): void;
}
