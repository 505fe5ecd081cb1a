import * as forms from 'partita/form';
import { runInScope } from 'partita/scope';
import { Translator } from 'partita/translation';

const { AbstractType, AbstractTypeExtension, FormEvents } = forms;

const ROUNDING_MODES = ['ceil', 'floor', 'trunc', 'expand', 'halfEven', 'halfTrunc', 'halfExpand'];
const DATE_STYLES = ['full', 'long', 'medium', 'short'];

/** The cases assume Symfony 5.4's defaults. These are the ones that differ here; docs/form-types.md says why. */
const SYMFONY_DEFAULTS = {
  number: { grouping: false, display_scale: 3 },
  integer: { grouping: false },
  money: { grouping: false },
  percent: { grouping: true },
  date: { widget: 'choice', view_timezone: 'UTC' },
  time: { widget: 'choice' },
  datetime: { widget: 'choice', view_timezone: 'UTC' },
};

class FieldsType extends AbstractType {
  configureOptions(resolver) {
    resolver.setDefaults({ fields: [] });
  }

  buildForm(builder, { fields }) {
    for (const field of fields) {
      builder.add(field.name, typeOf(field.type), optionsOf(field.type, { fields: field.fields, ...field.options }));
    }
  }
}

function typeOf(name) {
  const className = name === 'datetime' ? 'DateTimeType' : `${name[0].toUpperCase()}${name.slice(1)}Type`;
  return name === 'form' ? FieldsType : Reflect.get(forms, className);
}

function optionsOf(type, given = {}) {
  const options = { ...SYMFONY_DEFAULTS[type] };
  for (const [name, value] of Object.entries(given).filter(([, other]) => other !== undefined)) {
    if (name === 'rounding_mode') {
      options[name] = ROUNDING_MODES[value];
    } else if (/^(date_)?format$/.test(name) && typeof value === 'number') {
      options[name] = DATE_STYLES[value];
    } else if (name === 'input' && value === 'datetime_immutable') {
      options[name] = 'datetime';
    } else if (value !== null || !/widget$|timezone$/.test(name)) {
      options[name] = value;
    }
  }
  if (type === 'collection') {
    const entry = given.entry_type ?? 'text';
    Object.assign(options, { entry_type: typeOf(entry), entry_options: optionsOf(entry, given.entry_options) });
    if (entry === 'form' && given.delete_empty) {
      // To Symfony, an array of blank fields is not empty.
      options.delete_empty = (data) => Object.keys(data ?? {}).length === 0;
    }
  } else if (type === 'repeated') {
    const inner = given.type ?? 'text';
    Object.assign(options, { type: typeOf(inner), options: optionsOf(inner, given.options) });
  } else if (type === 'percent' && options.html5) {
    options.grouping = false;
  }
  return options;
}

/** The keys that PHP would have for a list. It leaves holes where items were removed, and a list here has none. */
const phpKeys = new WeakMap();

function keysOfChoices(before, after) {
  const keys = new Map(before.flatMap((item, key) => (after.data.includes(item) ? [[item, key]] : [])));
  let next = before.length;
  for (const [position, item] of after.order.entries()) {
    if (!keys.has(item)) {
      const key = [...keys.values()].includes(position) ? next : position;
      keys.set(item, key);
      next = Math.max(next, key + 1);
    }
  }
  return after.data.map((item) => keys.get(item));
}

class PhpListsExtension extends AbstractTypeExtension {
  extendedTypes = [forms.CollectionType, forms.ChoiceType];

  buildForm(builder, { entry_type: isCollection, multiple, expanded }) {
    let before;
    let sent;
    builder.addEventListener(
      FormEvents.PRE_SUBMIT,
      ({ form, data }) => void ([before, sent] = [form.data, data]),
      -200,
    );
    builder.addEventListener(FormEvents.POST_SUBMIT, ({ form, data }) => {
      if (Array.isArray(data) && isCollection) {
        const isListed = (entry) => entry.isSynchronized || Object.hasOwn(before ?? [], entry.name);
        phpKeys.set(
          data,
          [...form].filter(isListed).map(({ name }) => name),
        );
      } else if (Array.isArray(data) && multiple && before !== null) {
        const values = (expanded ? [...form].map(({ name }) => sent[name]) : sent).filter((value) => value !== null);
        const keys = keysOfChoices(before, { data, order: values.map((value) => data[form.viewData.indexOf(value)]) });
        phpKeys.set(data, keys).set(form.viewData, keys);
      }
    });
  }
}

/** Symfony writes an empty date as empty text or empty parts, where the data here is null. */
class PhpEmptyDatesExtension extends AbstractTypeExtension {
  extendedTypes = [forms.DateType, forms.TimeType, forms.DateTimeType];

  buildForm(builder, options) {
    const dateParts = 'years' in options ? ['year', 'month', 'day'] : [];
    const timeParts =
      'hours' in options ? ['hour', options.with_minutes && 'minute', options.with_seconds && 'second'] : [];
    const parts = Object.fromEntries([...dateParts, ...timeParts].filter(Boolean).map((part) => [part, '']));
    const empty = { string: '', array: parts }[options.input] ?? null;
    builder.addModelTransformer({ transform: (data) => data, reverseTransform: (data) => data ?? empty });
  }
}

/** Without a validator, Symfony does not refuse extra fields. */
class ExtraFieldsExtension extends AbstractTypeExtension {
  extendedTypes = [forms.FormType];

  configureOptions(resolver) {
    resolver.setDefaults({ allow_extra_fields: true });
  }
}

const translator = new Translator();
const factory = new forms.FormFactory({
  translator,
  extensions: [new PhpListsExtension(), new PhpEmptyDatesExtension(), new ExtraFieldsExtension()],
});

function decode(value) {
  return JSON.parse(JSON.stringify(value), (_key, item) => (item?.$date ? new Date(item.$date) : item));
}

function encode(value) {
  if (value instanceof Date) {
    return { $date: value.toISOString().replace('.000', '') };
  }
  if (typeof value !== 'object' || value === null) {
    return value;
  }
  const keys = phpKeys.get(value) ?? Object.keys(value);
  const items = Object.values(value).map(encode);
  const isList = keys.every((key, position) => String(key) === String(position));
  return isList ? items : Object.fromEntries(keys.map((key, position) => [key, items[position]]));
}

function describe(form, view, result) {
  if (Object.keys(form.extraData).length > 0) {
    result.extra[form.path] = encode(form.extraData);
  }
  for (const child of form) {
    const childView = view.get(child.name);
    const { full_name, id, value, checked, compound } = childView.vars;
    result.fields[child.path] = {
      synchronized: child.isSynchronized,
      full_name,
      id,
      ...(compound === false && { value: encode(value) }),
      ...(checked !== undefined && { checked }),
      ...(child.options.mapped === false && { data: encode(child.data) }),
    };
    describe(child, childView, result);
  }
  return result;
}

/** Input that Symfony accepts by dropping or doubling a part of it. */
export function waiver({ fields, submitted, expected }) {
  for (const { name, type, options = {} } of fields) {
    const sent = submitted?.[name];
    if (!expected.fields[name]?.synchronized) {
      continue;
    }
    if (type === 'integer' && (options.grouping ? /[.,](\d{0,2}|\d{4,})$/ : /,/).test(sent)) {
      return 'Symfony cuts off the decimals of an integer; here they are refused.';
    }
    if (type === 'date' && options.format === undefined && /^\d{4}-\d\d-\d\d\s*\S/.test(sent)) {
      return 'Symfony ignores what follows a date; here it is refused.';
    }
    if (
      type === 'choice' &&
      options.multiple &&
      !options.expanded &&
      Array.isArray(sent) &&
      new Set(sent).size < sent.length
    ) {
      return 'Symfony keeps a choice that is sent twice; here it counts once.';
    }
  }
  return undefined;
}

export function run({ name, locale, fields, data, submitted, clearMissing }) {
  return runInScope(async () => {
    translator.locale = locale;
    const form = await factory.createNamed(name, FieldsType, decode(data), { fields: decode(fields) });
    await form.submit(submitted, clearMissing);
    const clicked = form.clickedButton?.path ?? null;
    return describe(form, await form.createView(), {
      data: encode(form.data),
      valid: form.isValid,
      extra: {},
      clicked,
      fields: {},
    });
  });
}
