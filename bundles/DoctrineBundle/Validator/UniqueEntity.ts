import { defineConstraint } from 'partita/validator';

/** On a class: no other row has the same values in `fields`. */
export const UniqueEntity = defineConstraint({
  name: 'UniqueEntity',
  options: {
    /** A property, a list of them, or a map from this class's properties to those of `entityClass`. */
    fields: 'any',
    errorPath: 'string',
    /** True by default, or the fields for which null ends the check. */
    ignoreNull: 'any',
    /** A class or a name. */
    entityClass: 'any',
    /** For a class that is no entity: the properties that hold the id of the row that it stands for. */
    identifierFieldNames: 'strings',
    repositoryMethod: 'string',
    em: 'string',
  },
  defaultOption: 'fields',
  required: ['fields'],
  messages: { message: 'This is already taken.' },
  verify({ fields }) {
    const names: unknown[] = typeof fields === 'string' ? [fields] : Object.values(Object(fields));
    return (names.length === 0 || names.some((name) => typeof name !== 'string')) && '"fields" must name properties.';
  },
  validatedBy: 'doctrine.orm.validator.unique',
});
