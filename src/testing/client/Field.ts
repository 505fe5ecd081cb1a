import { TestingError } from '../TestingError.ts';
import { alternatives, collapse, each, type Elements, textOf } from './elements.ts';
import { type Entry, toFile, type Upload } from './encodeForm.ts';

interface Choice {
  readonly value: string;
  readonly label: string;
  readonly isDisabled: boolean;
  isChosen: boolean;
}

function isDisabled(element: Elements): boolean {
  return element.is('[disabled]') || element.closest('fieldset[disabled], optgroup[disabled]').length > 0;
}

/** One control of a form: an input, a text area or a select. */
export class Field {
  readonly name: string;
  readonly type: string;
  readonly isDisabled: boolean;
  /** The options of a select; or the one of a checkbox or a radio button. */
  readonly choices: Choice[] = [];
  readonly isMultiple: boolean;
  text: string;
  files: File[] = [];

  constructor(
    readonly element: Elements,
    readonly label: string,
  ) {
    this.name = element.attr('name')!;
    this.type = element.is('input') ? (element.attr('type') ?? 'text').toLowerCase() : element[0]!.name;
    this.isDisabled = isDisabled(element);
    this.isMultiple = element.is('[multiple]') || this.type === 'checkbox';
    this.text = this.type === 'textarea' ? element.text() : (element[0]!.attribs.value ?? '');
    if (this.type === 'select') {
      this.readOptions();
    } else if (this.type === 'checkbox' || this.type === 'radio') {
      const value = element[0]!.attribs.value ?? 'on';
      this.choices.push({ value, label, isDisabled: this.isDisabled, isChosen: element.is('[checked]') });
    }
  }

  get hasChoices(): boolean {
    return ['select', 'checkbox', 'radio'].includes(this.type);
  }

  /** What a browser would send. */
  get entries(): Entry[] {
    if (this.isDisabled) {
      return [];
    }
    if (this.hasChoices) {
      return this.choices.filter((one) => one.isChosen && !one.isDisabled).map(({ value }) => [this.name, value]);
    }
    if (this.type === 'file') {
      return (this.files.length > 0 ? this.files : [new File([], '')]).map((file) => [this.name, file]);
    }
    return [[this.name, this.text.replace(/\r\n?|\n/g, '\r\n')]];
  }

  private readOptions(): void {
    for (const option of each(this.element.find('option'))) {
      const label = collapse(option.text());
      const value = option[0]!.attribs.value ?? label;
      this.choices.push({ value, label, isDisabled: isDisabled(option), isChosen: option.is('[selected]') });
    }
    if (!this.isMultiple) {
      const isList = Number(this.element.attr('size')) > 1;
      const chosen =
        this.choices.findLast((one) => one.isChosen) ?? this.choices.find((one) => !isList && !one.isDisabled);
      this.choices.forEach((one) => (one.isChosen = one === chosen));
    }
  }
}

/** The text of a label, without that of the control inside it. */
export function labelText(label: Elements): string {
  const copy = label.clone();
  copy.find('select, textarea').remove();
  return textOf(copy);
}

function refuse({ name }: Field, reason: string): never {
  throw new TestingError('invalid_field', `The field "${name}" ${reason}`);
}

function choose(fields: readonly Field[], value: unknown): void {
  const first = fields[0]!;
  const choices = fields.flatMap((field) => field.choices);
  const isSwitch = typeof value === 'boolean' && first.type !== 'select' && choices.length === 1;
  const wanted = value === null || (isSwitch && !value) ? [] : isSwitch ? [choices[0]!.value] : [value].flat();
  if (wanted.length > 1 && !first.isMultiple) {
    refuse(first, `takes one choice, and was given ${wanted.length}.`);
  }
  const chosen = wanted.map(String).map((text) => {
    const choice = choices.find((one) => one.value === text) ?? choices.find((one) => one.label === text);
    if (choice === undefined) {
      const names = choices.flatMap((one) => [one.value, one.label]).filter(Boolean);
      refuse(first, `has no choice "${text}".${alternatives(text, names)}`);
    }
    return choice.isDisabled ? refuse(first, `has disabled the choice "${text}".`) : choice;
  });
  choices.forEach((choice) => (choice.isChosen = chosen.includes(choice)));
}

/** Gives a value to the controls that share a name, and refuses what a visitor could not enter. */
export async function fill(fields: readonly Field[], value: unknown): Promise<void> {
  const first = fields[0]!;
  if (fields.every((field) => field.isDisabled)) {
    refuse(first, 'is disabled. To send it all the same, use the option "extra".');
  }
  // A hidden field of the same name is what is sent in place of an unticked checkbox.
  const choosers = fields.filter((field) => field.hasChoices);
  if (choosers.length > 0) {
    return choose(choosers, value);
  }
  const values = value === null ? [] : [value].flat();
  const room = first.type === 'file' && first.isMultiple ? Infinity : fields.length;
  if (values.length > room) {
    refuse(first, `has room for ${room} of the ${values.length} values. Send further ones with the option "extra".`);
  }
  if (first.type === 'file') {
    const files = await Promise.all(values.map((upload) => toFile(upload as Upload)));
    fields.forEach((field) => (field.files = files.splice(0, field.isMultiple ? Infinity : 1)));
    return;
  }
  if (values.some((one) => !['string', 'number', 'bigint'].includes(typeof one))) {
    refuse(first, 'takes text or a number, written as a visitor would type it.');
  }
  fields.forEach((field, index) => (field.text = String(values[index] ?? '')));
}
