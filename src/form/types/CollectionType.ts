import { isPlainObject } from '../../support/index.ts';
import { AbstractType, type TypeClass } from '../building/AbstractType.ts';
import type { FormBuilder } from '../building/FormBuilder.ts';
import { blueprintOf, isValidName } from '../building/FormConfig.ts';
import type { OptionsResolver } from '../building/OptionsResolver.ts';
import type { DataMapperInterface } from '../data/DataMapperInterface.ts';
import { isWritable } from '../data/propertyMapper.ts';
import { isList, isTable } from '../data/values.ts';
import type { Form } from '../Form.ts';
import { FormError } from '../FormError.ts';
import { FormEvents } from '../FormEvents.ts';
import type { Options } from '../FormOptions.ts';
import { exposeChildren, type FormView } from '../FormView.ts';
import { buildView } from '../lifecycle/createView.ts';
import { fill } from '../lifecycle/fill.ts';
import { TextType } from './textTypes.ts';

interface CollectionOptions {
  entry_type: TypeClass;
  entry_options: Readonly<Record<string, unknown>>;
  allow_add: boolean;
  allow_delete: boolean;
  /** Drops entries that are left empty, or whose data passes the test. */
  delete_empty: boolean | ((data: never) => boolean);
  /** With `allow_add`, gives the view a blank entry for scripts to copy. */
  prototype: boolean;
  prototype_name: string;
  prototype_data: unknown;
  prototype_options: Readonly<Record<string, unknown>>;
}

function entriesOf(data: unknown): Map<string, unknown> {
  const entries = isList(data) ? Array.from(data).entries() : Object.entries(data ?? {});
  return new Map(Array.from<[unknown, unknown], [string, unknown]>(entries, ([key, item]) => [String(key), item]));
}

function createMapper({
  delete_empty: deleteEmpty,
  allow_delete: allowDelete,
}: CollectionOptions): DataMapperInterface {
  let initial = new Map<string, unknown>();
  let source: unknown;
  const isEmpty = (entry: Form): boolean =>
    typeof deleteEmpty === 'function' ? deleteEmpty(entry.data as never) : deleteEmpty && entry.isEmpty;
  return {
    async mapDataToForms(data, entries) {
      if (data !== source) {
        [source, initial] = [data, entriesOf(data)];
      }
      for (const entry of entries) {
        await entry.setData(initial.get(entry.name));
      }
    },
    mapFormsToData(entries, data) {
      const old = entriesOf(data);
      const items = new Map<string, unknown>();
      for (const entry of entries) {
        const { name, parent } = entry;
        if (
          entry.isValid &&
          entry.isSynchronized &&
          isEmpty(entry) &&
          (allowDelete || (old.get(name) ?? null) === null)
        ) {
          parent!.remove(name);
        } else if (isWritable(entry) || old.has(name)) {
          items.set(name, isWritable(entry) ? entry.data : old.get(name));
        }
      }
      return isPlainObject(data) ? Object.fromEntries(items) : [...items.values()];
    },
  };
}

/** A list of fields or forms of one type, which can grow and shrink. */
export class CollectionType extends AbstractType<unknown, CollectionOptions> {
  override configureOptions(resolver: OptionsResolver<CollectionOptions>): void {
    resolver.setDefaults({
      entry_type: TextType,
      entry_options: {},
      allow_add: false,
      allow_delete: false,
      delete_empty: false,
      prototype: true,
      prototype_name: '__name__',
      prototype_data: null,
      prototype_options: {},
      error_bubbling: false,
      empty_data: () => [],
    });
  }

  override buildForm(builder: FormBuilder, options: Options<CollectionOptions>): void {
    const add = (form: Form, name: string): unknown =>
      form.add(name, options.entry_type, { block_name: 'entry', ...options.entry_options });
    builder.setDataMapper(createMapper(options));
    // It comes last, so as to see the data as other listeners leave it.
    builder.addEventListener(
      FormEvents.PRE_SET_DATA,
      async ({ form, data }) => {
        let entries = data;
        for (const transformer of form.config.modelTransformers) {
          entries = (await transformer.transform(entries)) ?? null;
        }
        if (entries !== null && !isList(entries) && !isPlainObject(entries)) {
          throw new FormError(
            'invalid_data',
            `${form.config.title} works on an array, a Set, a Collection or a plain object.`,
          );
        }
        form.state.children.clear();
        entriesOf(entries)
          .keys()
          .forEach((name) => add(form, name));
      },
      -100,
    );
    builder.addEventListener(
      FormEvents.PRE_SUBMIT,
      ({ form, data }) => {
        const sent = new Map(isTable(data) ? Object.entries(data) : []);
        for (const { name } of options.allow_delete ? [...form] : []) {
          if (!sent.has(name) || (sent.get(name) === null && !options.allow_add)) {
            form.remove(name);
          }
        }
        for (const name of options.allow_add ? sent.keys() : []) {
          if (!form.has(name) && isValidName(name)) {
            add(form, name);
          }
        }
      },
      -100,
    );
  }

  override async buildView(view: FormView, form: Form, options: Options<CollectionOptions>): Promise<void> {
    const { allow_add: allowAdd, allow_delete: allowDelete, prototype_name: name } = options;
    Object.assign(view.vars, { allow_add: allowAdd, allow_delete: allowDelete, prototype_name: name });
    // A type that holds a collection of itself gets one blank level, and no more.
    if (allowAdd && options.prototype && !isInPrototypeOf(form, options.entry_type)) {
      const given = {
        block_name: 'entry',
        label: `${name}label__`,
        ...options.entry_options,
        ...options.prototype_options,
      };
      const prototype = await form.createChild(blueprintOf(name, options.entry_type, given));
      await fill(prototype, options.prototype_data);
      const blank = await buildView(prototype, view);
      markAsEntry(blank);
      exposeChildren(blank);
      view.vars.prototype = blank;
      view.vars.multipart ||= blank.vars.multipart;
    }
  }

  override finishView(view: FormView): void {
    view.children.forEach(markAsEntry);
    // Entries keep the keys that they were sent with, so the next free one is not always their number.
    view.vars.next_index = view.children
      .keys()
      .reduce((next, key) => (/^\d{1,9}$/.test(key) ? Math.max(next, Number(key) + 1) : next), 0);
  }
}

function markAsEntry({ vars }: FormView): void {
  vars.block_prefixes.splice(-1, 0, 'collection_entry');
}

function isInPrototypeOf(form: Form, entryType: TypeClass): boolean {
  const { parent } = form;
  if (parent === null) {
    return false;
  }
  const isPrototype = parent.options.entry_type === entryType && parent.state.children.get(form.name) !== form;
  return isPrototype || isInPrototypeOf(parent, entryType);
}
