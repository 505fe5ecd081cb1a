import type { Row } from '../drivers/Driver.ts';
import { instantiatorOf } from '../entities/instantiate.ts';
import type { EmbeddedModel, Entity, EntityModel } from '../model/EntityModel.ts';

export type Fill = (entity: Entity, row: Row) => void;

function creatorOf(model: EntityModel, { metadata, class: type }: EmbeddedModel): () => Entity {
  const members = [...model.fields.values(), ...model.embedded.values()];
  const keys = members.filter((member) => member.metadata.embeddedIn === metadata.name).map((member) => member.key);
  return instantiatorOf(type, new Set(keys)).create;
}

/**
 * Compiles the function that sets an entity's fields from a row. Code of its own for each class and result keeps every
 * property access monomorphic. Only positions and quoted property names go into the source.
 */
export function compileFill(model: EntityModel, positions: ReadonlyArray<number | undefined>): Fill {
  const helpers: unknown[] = [];
  const use = (helper: unknown): string => `helper${helpers.push(helper) - 1}`;

  const assignments = (target: string, embeddedIn: string | undefined): string[] => {
    const lines: string[] = [];
    for (const { metadata, slot, key } of model.fields.values()) {
      const position = positions[slot.index];
      if (metadata.embeddedIn === embeddedIn && position !== undefined) {
        lines.push(`${target}[${JSON.stringify(key)}] = ${use(slot.converter.fromDatabase)}(row[${position}]);`);
      }
    }
    for (const [name, embedded] of model.embedded) {
      if (embedded.metadata.embeddedIn !== embeddedIn) {
        continue;
      }
      const create = use(creatorOf(model, embedded));
      const [value, property] = [`${create}Value`, `${target}[${JSON.stringify(embedded.key)}]`];
      const inner = model.slots
        .filter((slot) => slot.property.startsWith(`${name}.`))
        .map(({ index }) => positions[index]);
      const mayBeNull = embedded.metadata.nullable && !inner.includes(undefined);
      const isNull = mayBeNull ? inner.map((position) => `row[${position}] === null`).join(' && ') : '';
      lines.push(`if (${isNull || 'false'}) { ${property} = null; } else { const ${value} = ${create}();`);
      lines.push(...assignments(value, name), `${property} = ${value}; }`);
    }
    return lines;
  };

  const body = assignments('entity', undefined).join('\n');
  const parameters = helpers.map((_, index) => `helper${index}`);
  return new Function(...parameters, `'use strict'; return (entity, row) => {\n${body}\n};`)(...helpers) as Fill;
}
