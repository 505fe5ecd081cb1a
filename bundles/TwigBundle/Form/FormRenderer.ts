import type { FormView } from 'partita/form';
import { type Blocks, type Environment, type Template, TwigError } from 'partita/twig';

export type Variables = Readonly<Record<string, unknown>>;

/** The variable in which a block knows what it is rendering, for the form functions that it calls. */
const FRAME = '_form_frame';

interface Frame {
  readonly view: FormView;
  readonly variables: Variables;
  /** For each part, such as `widget`, the position in `block_prefixes` of the block that is running. */
  readonly levels: Readonly<Record<string, number>>;
}

interface Theme {
  readonly blocks: Blocks;
  /** Any template can run a block of the set. */
  readonly template: Template | undefined;
}

const MERGED = ['attr', 'label_attr', 'help_attr', 'row_attr'];

function toTable(value: unknown): Variables {
  return value instanceof Map ? Object.fromEntries(value) : { ...(value as object) };
}

/** Finds the block for a part of a field, and runs it. What it knows of a view goes when the view does. */
export class FormRenderer {
  private readonly assigned = new WeakMap<FormView, { names: readonly string[]; only: boolean; context: Variables }>();
  private readonly themes = new WeakMap<FormView, Theme>();
  private readonly rendered = new WeakSet<FormView>();

  constructor(private readonly globalThemes: readonly string[]) {}

  setTheme(view: FormView, names: readonly string[], only: boolean, context: Variables): void {
    this.assigned.set(view, { names, only, context });
    this.forgetThemes(view);
  }

  isRendered(view: FormView): boolean {
    const children = [...view];
    return this.rendered.has(view) || (children.length > 0 && children.every((child) => this.isRendered(child)));
  }

  setRendered(view: FormView): void {
    this.rendered.add(view);
  }

  /** Runs a block that is the same for every type, such as `form_start`. */
  async renderBlock(
    twig: Environment,
    context: Variables,
    view: FormView,
    name: string,
    given: unknown,
  ): Promise<string> {
    const theme = await this.themeOf(twig, view);
    const frame = this.frameOf(context, view, given);
    return this.run(theme, theme.blocks.has(name) ? name : this.refuse(view, [name]), frame);
  }

  /**
   * Runs the most specific block for a part: the field's own, its type's, or a parent type's. Called from that block
   * for the same field, it goes on to the next more general one.
   */
  async renderPart(
    twig: Environment,
    context: Variables,
    view: FormView,
    part: string,
    given: unknown,
  ): Promise<string> {
    const theme = await this.themeOf(twig, view);
    const frame = this.frameOf(context, view, given);
    const names = view.vars.block_prefixes.slice(0, frame.levels[part]).map((prefix) => `${prefix}_${part}`);
    const level = names.findLastIndex((name) => theme.blocks.has(name));
    const html = await this.run(theme, names[level] ?? this.refuse(view, names.toReversed()), {
      ...frame,
      levels: { ...frame.levels, [part]: level },
    });
    if (part === 'row' || part === 'widget') {
      this.rendered.add(view);
    }
    return html;
  }

  private run({ template, blocks }: Theme, name: string, frame: Frame): Promise<string> | string {
    return template!.renderBlock(name, { ...frame.variables, [FRAME]: frame }, blocks) as Promise<string> | string;
  }

  private frameOf(context: Variables, view: FormView, given: unknown): Frame {
    const outer = context[FRAME] as Frame | undefined;
    const { variables, levels } = outer?.view === view ? outer : { variables: view.vars as Variables, levels: {} };
    const added = toTable(given);
    const merged = MERGED.filter((name) => name in added).map((name) => [
      name,
      { ...toTable(variables[name]), ...toTable(added[name]) },
    ]);
    return { view, levels, variables: { ...variables, ...added, ...Object.fromEntries(merged) } };
  }

  private async themeOf(twig: Environment, view: FormView): Promise<Theme> {
    let theme = this.themes.get(view);
    if (theme === undefined) {
      const { parent_form: parent } = view.vars;
      const { names = [], only = false, context = {} } = this.assigned.get(view) ?? {};
      theme = parent === null || only ? { blocks: new Map(), template: undefined } : await this.themeOf(twig, parent);
      for (const name of parent === null && !only ? [...this.globalThemes, ...names] : names) {
        const template = twig.load(name);
        theme = { template, blocks: new Map([...theme.blocks, ...(await template.getBlocks(context))]) };
      }
      this.themes.set(view, theme);
    }
    return theme;
  }

  private forgetThemes(view: FormView): void {
    const { prototype } = view.vars;
    if (this.themes.delete(view)) {
      [...view, ...(prototype ? [prototype as FormView] : [])].forEach((child) => this.forgetThemes(child));
    }
  }

  private refuse({ vars }: FormView, names: readonly string[]): never {
    const wanted = names.length === 0 ? 'a more general block' : `any of the blocks ${names.join(', ')}`;
    throw new TwigError(
      'runtime',
      `No form theme of "${vars.full_name}" has ${wanted}. A theme that is given with "only" can use 'form_div_layout.html.twig'.`,
    );
  }
}
