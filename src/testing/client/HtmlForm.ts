import { isPlainObject } from '../../support/index.ts';
import { TestingError } from '../TestingError.ts';
import { describePage } from './describePage.ts';
import { alternatives, each, type Elements, namesOf } from './elements.ts';
import type { Entry } from './encodeForm.ts';
import { Field, fill, labelText } from './Field.ts';
import type { BrowserPage } from './BrowserPage.ts';

const CONTROLS = 'input, select, textarea, button';
const SUBMITS = 'button:not([type=button i], [type=reset i]), input[type=submit i], input[type=image i]';
const BUTTONS = 'button, input[type=submit i], input[type=image i], input[type=button i], input[type=reset i]';

function withAttribute(elements: Elements, name: string, value: string): Elements {
  return elements.filter((_, element) => element.attribs[name] === value);
}

function formOf(page: BrowserPage, control: Elements): Elements {
  const id = control.attr('form');
  return id === undefined ? (control.closest('form') as Elements) : withAttribute(page.$('form'), 'id', id);
}

function matching(page: BrowserPage, selector: string): Elements | undefined {
  try {
    return page.$(selector) as Elements;
  } catch {
    // It was meant as a button's text.
    return undefined;
  }
}

/** The fields among some controls. */
export function fieldsOf(page: BrowserPage, controls = each(page.$(CONTROLS) as Elements)): Field[] {
  const labels = page.$('label');
  return controls
    .filter((control) => control.attr('name') && !control.is(BUTTONS))
    .map((control) => {
      const id = control.attr('id');
      const label = (id ? withAttribute(labels, 'for', id) : labels.slice(0, 0)).add(control.closest('label'));
      return new Field(control, labelText(label.first() as Elements) || (control.attr('aria-label') ?? ''));
    });
}

/** The fields that go by a name, with or without its closing `[]`, or else by a label. */
export function findFields(fields: readonly Field[], key: string): Field[] {
  const named = fields.filter(({ name }) => name === key || name === `${key}[]`);
  return named.length > 0 ? named : fields.filter(({ label }) => label === key).slice(0, 1);
}

/** A form of a page, as a browser fills and sends it. */
export class HtmlForm {
  private readonly controls: Elements[];
  private readonly fields: Field[];

  private constructor(
    private readonly page: BrowserPage,
    private readonly form: Elements,
    private readonly button: Elements | undefined,
  ) {
    this.controls = each(page.$(CONTROLS) as Elements).filter((control) => formOf(page, control)[0] === form[0]);
    this.fields = fieldsOf(page, this.controls);
  }

  /** By the text, name or id of a button, or by a selector of a button or a form. */
  static find(page: BrowserPage, target: string, within = ':root'): HtmlForm {
    const area = page.find(within);
    const buttons = each(area.find(SUBMITS)).filter((button) => formOf(page, button).length > 0);
    const selected = matching(page, target);
    const button =
      buttons.find((one) => namesOf(one).includes(target)) ??
      buttons.find((one) => one.attr('name') === target || one.attr('id') === target) ??
      buttons.find((one) => selected?.is(one));
    if (button?.is('[disabled], fieldset[disabled] *')) {
      throw new TestingError('element_not_found', `The button "${target}" is disabled.`);
    }
    const form = button
      ? formOf(page, button)
      : area
          .find('form')
          .addBack('form')
          .filter(selected ?? (() => false));
    if (form.length === 0) {
      const others = alternatives(target, buttons.flatMap(namesOf));
      throw new TestingError(
        'element_not_found',
        `No form has a button "${target}".${others}\n\n${describePage(page)}`,
      );
    }
    return new HtmlForm(page, form.first() as Elements, button);
  }

  get method(): 'GET' | 'POST' {
    return this.setting('method')?.toUpperCase() === 'POST' ? 'POST' : 'GET';
  }

  get url(): URL {
    const action = this.setting('action');
    return action ? this.page.resolve(action) : new URL(this.page.url);
  }

  get isMultipart(): boolean {
    return this.method === 'POST' && this.setting('enctype')?.toLowerCase() === 'multipart/form-data';
  }

  /** What is sent, in the order of the document. */
  get entries(): Entry[] {
    return this.controls.flatMap((control) =>
      control[0] === this.button?.[0]
        ? this.buttonEntries(control)
        : (this.fields.find(({ element }) => element === control)?.entries ?? []),
    );
  }

  async fill(values: Readonly<Record<string, unknown>>, prefix?: string): Promise<void> {
    for (const [key, value] of Object.entries(values).filter(([, given]) => given !== undefined)) {
      const name = prefix === undefined ? key : `${prefix}[${key}]`;
      const fields = findFields(this.fields, name);
      if (isPlainObject(value) || (fields.length === 0 && Array.isArray(value) && value.length > 0)) {
        await this.fill(value as Record<string, unknown>, name);
      } else {
        await this.fillField(name, fields, value);
      }
    }
  }

  private async fillField(name: string, fields: readonly Field[], value: unknown): Promise<void> {
    const [first] = fields;
    if (first === undefined) {
      const names = this.fields.flatMap((field) => [field.name, field.label]).filter(Boolean);
      throw new TestingError('invalid_field', `The form has no field "${name}".${alternatives(name, names)}`);
    }
    if (first.type === 'file' && !this.isMultipart) {
      throw new TestingError(
        'invalid_field',
        `A browser would not send the file of "${name}". Give the form method="post" and enctype="multipart/form-data".`,
      );
    }
    if (first.type === 'radio' && value === true) {
      const group = this.fields.filter((other) => other.name === first.name);
      group.flatMap((other) => other.choices).forEach((choice) => (choice.isChosen = false));
    }
    await fill(fields, value);
  }

  private buttonEntries(button: Elements): Entry[] {
    const name = button.attr('name');
    if (button.is('[type=image i]')) {
      return ['x', 'y'].map((axis) => [name ? `${name}.${axis}` : axis, '0']);
    }
    return name ? [[name, button.attr('value') ?? '']] : [];
  }

  private setting(name: string): string | undefined {
    return this.button?.attr(`form${name}`) ?? this.form.attr(name);
  }
}
