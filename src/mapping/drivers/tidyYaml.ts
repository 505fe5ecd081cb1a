import { isPlainObject } from '../../support/index.ts';

type Section = Record<string, unknown>;

const PROPERTY_SECTIONS = ['id', 'fields', 'embedded', 'oneToOne', 'manyToOne', 'oneToMany', 'manyToMany'];
const OVERRIDE_SECTIONS = ['attributeOverride', 'associationOverride'];
const MAY_BE_EMPTY =
  /^(mappedBy|inversedBy|indexBy|orderBy|cascade|join(Table|Columns?)|inverseJoinColumns|onDelete|length|precision|scale|options|columnDefinition|columnPrefix|schema)$/;

function isEmpty(value: unknown): boolean {
  return value === null || (typeof value === 'object' && Object.keys(value).length === 0);
}

function saysNothing(options: Section, key: string): boolean {
  const value = options[key];
  return (
    (MAY_BE_EMPTY.test(key) && isEmpty(value)) ||
    (key === 'length' && String(value) === '0') ||
    key === 'fieldName' ||
    key === 'quoted' ||
    (key === 'associationKey' && !value)
  );
}

function sectionsIn(value: unknown): Section[] {
  return typeof value === 'object' && value !== null ? Object.values(value).filter(isPlainObject) : [];
}

function tidyOptions(options: Section): void {
  for (const [key, value] of Object.entries(options)) {
    if (saysNothing(options, key)) {
      delete options[key];
    } else if (/^(length|precision|scale)$/.test(key) && typeof value === 'string' && /^\d+$/.test(value)) {
      options[key] = Number(value);
    } else if (key === 'cascade' && Array.isArray(value) && value.includes('merge')) {
      value.splice(value.indexOf('merge'), 1);
    } else if (key === 'notInsertable' || key === 'notUpdatable') {
      options[key.slice('not'.length).toLowerCase()] = !value;
      delete options[key];
    } else if (key === 'joinTable' || key === 'joinColumn') {
      sectionsIn([value]).forEach(tidyOptions);
    } else if (key === 'joinColumns' || key === 'inverseJoinColumns') {
      sectionsIn(value).forEach(tidyOptions);
    }
  }
  const [, type, length] = /^(\w+)\((\d+)\)$/.exec(String(options.type)) ?? [];
  Object.assign(options, type !== undefined && { type, length: Number(length) });
}

/**
 * Rewrites, in place so that lines are kept, the loose forms that Doctrine reads and its exporter writes:
 * `mappedBy: null`, `cascade: {}`, `table: null`, `length: '50'`, `length: 0`,
 * `type: string(50)`, and the cascade `merge`.
 */
export function tidyYaml(definition: unknown): void {
  if (isPlainObject(definition)) {
    for (const key of ['table', 'schema', 'repositoryClass'].filter((name) => definition[name] === null)) {
      delete definition[key];
    }
    const properties = [...PROPERTY_SECTIONS, ...OVERRIDE_SECTIONS].flatMap((key) => sectionsIn(definition[key]));
    [...properties, ...sectionsIn([definition.discriminatorColumn])].forEach(tidyOptions);
  }
}
