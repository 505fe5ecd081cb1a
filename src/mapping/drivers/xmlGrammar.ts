type Rule = readonly [attributes: string, children: string];

const PROPERTIES = 'field embedded one-to-one many-to-one one-to-many many-to-many polymorphic';
const ADDITIONS = `${PROPERTIES} indexes unique-constraints entity-listeners extensions`;
const CLASS: Rule = [
  'name table schema repository-class inheritance-type change-tracking-policy read-only discriminator-value',
  `id ${ADDITIONS} options cache discriminator-column discriminator-map lifecycle-callbacks attribute-overrides association-overrides`,
];
const COLUMN = 'name type column length precision scale column-definition';
const RELATION = 'field target-entity fetch';
const RELATION_PARTS = 'cache cascade extensions';
const CASCADES = ['all', 'persist', 'remove', 'refresh', 'detach', 'merge'].map((name) => `cascade-${name}`);

/** The attributes and child elements that each element of an `.orm.xml` file may have. */
export const XML_GRAMMAR: Readonly<Record<string, Rule>> = {
  'doctrine-mapping': ['', 'entity mapped-superclass embeddable entity-extension'],
  entity: CLASS,
  'mapped-superclass': CLASS,
  embeddable: ['name', 'field embedded'],
  'entity-extension': ['name', `${ADDITIONS} attribute-overrides association-overrides`],
  options: ['', 'option'],
  option: ['name', 'option'],
  extensions: ['', 'extension'],
  extension: ['name', 'option'],
  cache: ['usage region', ''],
  indexes: ['', 'index'],
  index: ['name columns fields flags', 'options'],
  'unique-constraints': ['', 'unique-constraint'],
  'unique-constraint': ['name columns fields', 'options'],
  'discriminator-column': ['name field-name type length column-definition', 'options'],
  'discriminator-map': ['', 'discriminator-mapping'],
  'discriminator-mapping': ['value class', ''],
  'lifecycle-callbacks': ['', 'lifecycle-callback'],
  'lifecycle-callback': ['type method', ''],
  'entity-listeners': ['', 'entity-listener'],
  'entity-listener': ['class', 'lifecycle-callback'],
  id: [`${COLUMN} association-key`, 'generator sequence-generator custom-id-generator options extensions'],
  generator: ['strategy', ''],
  'sequence-generator': ['sequence-name allocation-size initial-value', ''],
  'custom-id-generator': ['class', ''],
  field: [`${COLUMN} nullable unique insertable updatable generated version`, 'options extensions'],
  embedded: ['name class column-prefix use-column-prefix nullable', 'extensions'],
  'one-to-one': [`${RELATION} mapped-by inversed-by orphan-removal`, `${RELATION_PARTS} join-column join-columns`],
  'many-to-one': [`${RELATION} inversed-by orphan-removal`, `${RELATION_PARTS} join-column join-columns`],
  'one-to-many': [`${RELATION} mapped-by index-by orphan-removal`, `${RELATION_PARTS} order-by`],
  'many-to-many': [
    `${RELATION} mapped-by inversed-by index-by orphan-removal`,
    `${RELATION_PARTS} order-by join-table`,
  ],
  polymorphic: ['field type-column id-column nullable', 'targets cascade extensions'],
  targets: ['', 'target'],
  target: ['value class', ''],
  cascade: ['', CASCADES.join(' ')],
  ...Object.fromEntries(CASCADES.map((name) => [name, ['', '']])),
  'order-by': ['', 'order-by-field'],
  'order-by-field': ['name direction', ''],
  'join-column': ['name referenced-column-name nullable unique on-delete column-definition', 'options'],
  'join-columns': ['', 'join-column'],
  'inverse-join-columns': ['', 'join-column'],
  'join-table': ['name schema', 'join-columns inverse-join-columns'],
  'attribute-overrides': ['', 'attribute-override'],
  'attribute-override': ['name', 'field'],
  'association-overrides': ['', 'association-override'],
  'association-override': [
    'name fetch target-entity',
    'join-column join-columns join-table inversed-by cascade order-by',
  ],
  'inversed-by': ['name', ''],
};
