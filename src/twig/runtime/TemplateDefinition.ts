import type { Template } from './Template.ts';
import type { Task } from './waiting.ts';

/** The variables of a template. */
export type Context = Readonly<Record<string, unknown>>;

/** The state of one render. Nothing of a render is kept anywhere else. */
export interface Run {
  imports?: Map<Template, object>;
}

/** A block, with the template that defines it. Its members are not for applications. */
export interface Block {
  readonly template: Template;
  readonly render: Routine<string>;
}

/** Blocks by name. Never change one that has been passed on: what is derived from it is cached. */
export type Blocks = ReadonlyMap<string, Block>;

/** A compiled body, block or macro. */
export type Routine<T> = (self: Template, context: Context, blocks: Blocks, run: Run, depth: number) => Task<T>;

/** What a compiled template consists of. */
export interface TemplateDefinition {
  readonly body: Routine<string>;
  readonly parent: readonly [name: string, line: number] | Routine<Template> | undefined;
  readonly uses: ReadonlyArray<
    readonly [name: string, aliases: ReadonlyArray<readonly [string, string]>, line: number]
  >;
  readonly isUsable: boolean;
  readonly blocks: ReadonlyArray<readonly [name: string, render: Routine<string>]>;
  readonly macros: ReadonlyArray<readonly [name: string, parameters: readonly string[], render: Routine<unknown>]>;
  readonly embedded: readonly TemplateDefinition[];
}
