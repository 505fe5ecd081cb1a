export { Environment } from './Environment.ts';
export { TwigFilter, TwigFunction, TwigTest } from './extension/TwigCallable.ts';
export type { RenderSubject, TwigExtensionInterface, TwigTag } from './extension/TwigExtensionInterface.ts';
export type { TwigJs } from './extension/twigJs.ts';
export { ArrayLoader } from './loader/ArrayLoader.ts';
export { FilesystemLoader } from './loader/FilesystemLoader.ts';
export type { LoaderInterface, TemplateSource } from './loader/LoaderInterface.ts';
export { Markup } from './Markup.ts';
export { escapeHtml } from './runtime/escapers.ts';
export type { Template } from './runtime/Template.ts';
export { type ExpressionNode, type StatementNode, type TemplateNode, walk } from './syntax/nodes.ts';
export type { TemplateParser } from './syntax/TemplateParser.ts';
export { TwigError } from './TwigError.ts';

/** @internal */
export type { EnvironmentOptions } from './Environment.ts';
/** @internal */
export type { TwigCallableOptions } from './extension/TwigCallable.ts';
/** @internal */
export { ChainLoader } from './loader/ChainLoader.ts';
/** @internal */
export type { Blocks } from './runtime/TemplateDefinition.ts';
/** @internal */
export type { TwigNode } from './syntax/nodes.ts';
