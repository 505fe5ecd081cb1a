import { entityCollections } from '../../support/index.ts';
import { readPath, splitPath } from '../data/properties.ts';
import { propertyPathOf } from '../data/propertyMapper.ts';
import { isList, isObject } from '../data/values.ts';
import type { Form } from '../Form.ts';
import { dataFields } from '../lifecycle/fill.ts';

function startsWith(path: readonly string[], start: readonly string[]): boolean {
  return start.length > 0 && start.every((part, index) => part === path[index]);
}

function descend(form: Form, names: string): Form {
  return names.split('.').reduce((parent: Form, name) => parent.get(name), form);
}

/** An entry is named as it was sent, which is not its place in the list once others have been removed. */
function entryAt(form: Form, list: Iterable<unknown>, key: string): Form | undefined {
  const item = entityCollections.is(list)
    ? list.entries().find(([other]) => String(other) === key)?.[1]
    : [...list][Number(key)];
  const entries = [...form];
  return isObject(item)
    ? entries.find((entry) => entry.data === item)
    : entries.filter((entry) => entry.isSynchronized)[Number(key)];
}

/** The field that stands for a path in `data`, or else the nearest form around it. */
export async function findField(form: Form, data: unknown, path: readonly string[]): Promise<Form> {
  const rules = form.options.error_mapping;
  const [, mapped] = Object.entries(rules).find(([from]) => startsWith(path, splitPath(from))) ?? [];
  if (mapped !== undefined) {
    return findField(descend(form, mapped), null, []);
  }
  // The parts of a date or a choice are not properties of its data.
  if (path.length > 0 && form.config.viewTransformers.length === 0) {
    const entry = isList(data) ? entryAt(form, data, path[0]!) : undefined;
    if (entry !== undefined) {
      return findField(entry, entry.data, path.slice(1));
    }
    const child = isList(data)
      ? undefined
      : dataFields(form).find((field) => field.options.mapped && startsWith(path, propertyPathOf(field)));
    if (child !== undefined) {
      const own = propertyPathOf(child);
      return findField(child, await readPath(data, own), path.slice(own.length));
    }
  }
  return rules['.'] === undefined || !form.isSynchronized ? form : findField(descend(form, rules['.']), null, []);
}
