import type { ClassMapping } from '../definition/ClassMapping.ts';
import type { FieldMapping } from '../definition/PropertyMapping.ts';
import type { IdStrategy } from '../definition/propertyOptions.ts';
import type { IdGeneratorMetadata } from '../metadata/ClassMetadata.ts';
import { COLUMN_TYPES } from '../metadata/columnTypes.ts';
import { INTEGER_TYPES } from './buildColumn.ts';
import type { BuildContext } from './BuildContext.ts';
import { tableNameOf } from './buildTable.ts';
import type { KeyColumn } from './KeyBuilder.ts';

function strategyOf({ options }: FieldMapping): IdStrategy {
  const { generator, sequenceGenerator, customIdGenerator } = options;
  const strategy = generator === undefined ? undefined : (generator.strategy ?? 'AUTO');
  if (strategy !== undefined && strategy !== 'AUTO') {
    return strategy;
  }
  return customIdGenerator ? 'CUSTOM' : sequenceGenerator ? 'SEQUENCE' : (strategy ?? 'NONE');
}

export function buildIdGenerator(
  entity: ClassMapping,
  [column, second]: readonly KeyColumn[],
  context: BuildContext,
): IdGeneratorMetadata {
  const { root } = entity;
  const generated = [...root.properties.values(), ...entity.properties.values()]
    .filter((property) => property.kind === 'field')
    .filter((field) => strategyOf(field) !== 'NONE');
  const field = generated.find(({ options }) => !options.id) ?? generated[0];
  if (field === undefined || column === undefined) {
    return { strategy: 'NONE' };
  }
  const { name, options, location } = field;
  const strategy = strategyOf(field);
  if (!options.id || second !== undefined) {
    throw entity.error(
      `"${name}" is generated, so it must be the entity's one id. Composite ids are assigned.`,
      location,
    );
  }
  if (strategy === 'CUSTOM') {
    if (options.customIdGenerator === undefined) {
      throw entity.error(`"${name}" has the strategy CUSTOM, but names no custom id generator.`, location);
    }
    const info = context.classes.find(options.customIdGenerator.class, field);
    return { strategy, className: info.name, reference: info.reference! };
  }
  const fitting = strategy === 'UUID' ? ['guid', 'string', 'ascii_string'] : INTEGER_TYPES;
  if ((COLUMN_TYPES as readonly string[]).includes(column.type) && !fitting.includes(column.type)) {
    const fix = strategy === 'UUID' ? 'Declare it as string.' : 'Declare it as number, or use the strategy UUID.';
    throw entity.error(
      `the strategy ${strategy} cannot fill "${name}", a column of type ${column.type}. ${fix}`,
      location,
    );
  }
  if (strategy !== 'SEQUENCE') {
    return { strategy };
  }
  const { sequenceName, allocationSize = 1, initialValue = 1 } = options.sequenceGenerator ?? {};
  const fallback = `${tableNameOf(root, context).name}_${column.name}_seq`;
  return { strategy, sequenceName: sequenceName ?? fallback, allocationSize, initialValue };
}
