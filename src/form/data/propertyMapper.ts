import type { Form } from '../Form.ts';
import type { DataMapperInterface } from './DataMapperInterface.ts';
import { readPath, splitPath, writePath } from './properties.ts';
import { isTable, withLoading } from './values.ts';

/** Where a field's value is in its parent's data. */
export function propertyPathOf({ name, options }: Form): string[] {
  return options.property_path ? splitPath(options.property_path) : [name];
}

/** Whether a field has a new value for its parent's data. */
export function isWritable(form: Form): boolean {
  return form.options.mapped && form.isSubmitted && form.isSynchronized && !form.isDisabled;
}

/** The default mapper: each field stands for a property. */
export const propertyMapper: DataMapperInterface = {
  async mapDataToForms(data, forms) {
    for (const form of forms) {
      const { mapped, getter } = form.options;
      if (data === null || !mapped) {
        await form.setData(null);
      } else {
        await form.setData(
          await (getter ? withLoading(() => getter(data as never, form)) : readPath(data, propertyPathOf(form))),
        );
      }
    }
  },

  async mapFormsToData(forms, initial) {
    let data = initial;
    for (const form of initial === null ? [] : forms.filter(isWritable)) {
      const { setter } = form.options;
      if (setter) {
        const target = isTable(data) && !Array.isArray(data) ? { ...data } : data;
        await withLoading(() => setter(target as never, form.data as never, form));
        data = target;
      } else {
        data = await writePath(data, propertyPathOf(form), form.data, form.root.state.changes);
      }
    }
    return data;
  },
};
