import type { Attributes, Text } from './FormOptions.ts';

/** The variables that theme blocks get. A type adds its own. */
export interface ViewVariables {
  [name: string]: unknown;
  id: string;
  name: string;
  full_name: string;
  label: Text | false | null;
  attr: Attributes;
  /** From the most general to the field's own. */
  block_prefixes: string[];
  parent_form: FormView | null;
}

/** What templates see of a form. There, each child is also a property: `form.title`. */
export class FormView implements Iterable<FormView> {
  readonly vars: ViewVariables;
  readonly #children = new Map<string, FormView>();

  constructor(parent: FormView | null) {
    this.vars = { form: this, parent_form: parent } as unknown as ViewVariables;
  }

  get parent(): FormView | null {
    return this.vars.parent_form;
  }

  get children(): Map<string, FormView> {
    return this.#children;
  }

  get(name: string | number): FormView | undefined {
    return this.#children.get(String(name));
  }

  [Symbol.iterator](): Iterator<FormView> {
    return this.#children.values();
  }
}

/** Makes the children properties. A field called `parent` or `children` then hides that accessor, as templates expect. */
export function exposeChildren(view: FormView): void {
  for (const [name, child] of view.children) {
    exposeChildren(child);
    if (name !== 'vars' && name !== 'get' && name !== 'constructor') {
      Object.defineProperty(view, name, { value: child, enumerable: true });
    }
  }
}
