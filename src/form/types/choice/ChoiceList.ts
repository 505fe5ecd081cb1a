import { isPlainObject } from '../../../support/index.ts';
import { readPath, splitPath } from '../../data/properties.ts';
import { isList, isObject, isScalar, loaded, withLoading } from '../../data/values.ts';
import type { Attributes, Text } from '../../FormOptions.ts';
import type { ChoiceOptions, Choices, Picker } from './ChoiceOptions.ts';

/** One choice, as themes see it. */
export interface ChoiceView {
  readonly data: unknown;
  /** What the browser sends for it. */
  readonly value: string;
  readonly label: Text | false;
  readonly attr: Attributes;
  readonly group: string | null;
  readonly isPreferred: boolean;
  /** The name of its checkbox or radio button. */
  readonly name: string;
}

interface Entry {
  data: unknown;
  key: string | undefined;
  group: string | null;
}

function flatten(choices: Choices, group: string | null): Entry[] {
  if (isList(choices)) {
    return Array.from(choices, (data) => ({ data, key: undefined, group }));
  }
  const entries: Array<[string, unknown]> = choices instanceof Map ? [...choices] : Object.entries(choices);
  return entries.flatMap(([key, data]) =>
    isPlainObject(data) || Array.isArray(data) || data instanceof Map
      ? flatten(data as Choices, key)
      : [{ data, key: String(key), group }],
  );
}

function pick<T>(picker: Picker<T>, data: unknown, key?: string): Promise<unknown> {
  return typeof picker === 'string' ? readPath(data, splitPath(picker)) : withLoading(() => picker(data as never, key));
}

export function toValue(data: unknown): string {
  return data === true ? '1' : data === false ? '0' : String((data as string | null) ?? '');
}

/** An object is shown by its `toString()`, or else by a property that sounds like a name. */
function defaultLabel(data: unknown, value: string): string {
  if (!isObject(data)) {
    return String((data as string | null) ?? '');
  }
  const hasText = typeof data.toString === 'function' && data.toString !== Object.prototype.toString;
  return hasText ? String(data) : String((data.label ?? data.name ?? data.title ?? value) as string);
}

/** The choices of a field, and the text that stands for each in a request. */
export class ChoiceList {
  private readonly byValue: Map<string, ChoiceView>;
  private readonly byData: Map<unknown, ChoiceView>;

  private constructor(
    readonly choices: readonly ChoiceView[],
    private readonly valueFor: ((data: unknown) => Promise<string>) | undefined,
  ) {
    this.byValue = new Map(choices.map((choice) => [choice.value, choice]));
    this.byData = new Map(choices.toReversed().map((choice) => [choice.data, choice]));
  }

  static async create(choices: Choices, options: Readonly<ChoiceOptions>): Promise<ChoiceList> {
    const { choice_value: value, choice_label: label, choice_attr: attr, choice_name: name } = options;
    const { choice_filter: filter, group_by: groupBy, preferred_choices: preferred } = options;
    const entries: Entry[] = [];
    for (const entry of flatten(await loaded(choices), null)) {
      if (filter === null || (await pick(filter, entry.data, entry.key))) {
        entries.push(entry);
      }
    }
    // Values that are distinct as text stand for themselves. Any others go by their position.
    const isPlain =
      entries.every(({ data }) => isScalar(data)) &&
      new Set(entries.map(({ data }) => toValue(data))).size === entries.length;
    const valueFor =
      value !== null
        ? async (data: unknown) => (data === null ? '' : toValue(await pick(value, data)))
        : isPlain
          ? async (data: unknown) => toValue(data)
          : undefined;
    const views: ChoiceView[] = [];
    for (const [index, { data, key, group }] of entries.entries()) {
      const text =
        valueFor === undefined ? String(index) : isPlain && value === null ? toValue(data) : await valueFor(data);
      const shown =
        label === null
          ? (key ?? (await withLoading(() => defaultLabel(data, text))))
          : label && (await pick(label, data, key));
      const heading = groupBy === null ? group : await pick(groupBy, data, key);
      views.push({
        data,
        value: text,
        label:
          shown === false || (isObject(shown) && 'trans' in shown)
            ? (shown as Text | false)
            : await withLoading(() => defaultLabel(shown, text)),
        attr: ((isObject(attr) ? attr[key ?? text] : attr && (await pick(attr, data, key))) ?? {}) as Attributes,
        group: heading === null || heading === undefined ? null : await withLoading(() => defaultLabel(heading, '')),
        isPreferred: isList(preferred) ? [...preferred].includes(data) : Boolean(await pick(preferred, data, key)),
        name: String(name === null ? index : ((await pick(name, data, key)) as string)),
      });
    }
    return new ChoiceList(views, valueFor);
  }

  get(value: string): ChoiceView | undefined {
    return this.byValue.get(value);
  }

  /** The choice that stands for some data, if one does. */
  async find(data: unknown): Promise<ChoiceView | undefined> {
    return this.byData.get(data) ?? (this.valueFor && this.get(await this.valueFor(data)));
  }
}
