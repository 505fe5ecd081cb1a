import type { Row } from '../drivers/Driver.ts';
import { EntityFactory } from '../entities/EntityFactory.ts';
import type { EntityModel, Id } from '../model/EntityModel.ts';
import { describeEntity } from '../model/identifiers.ts';
import { OrmError } from '../OrmError.ts';
import { compileFill, type Fill } from './compileFill.ts';

/** Where in a row a column of an entity's table is. Undefined when it is not selected. */
export type LocateColumn = (entityName: string, column: string) => number | undefined;

/** How to read one class from the rows of one result. */
export interface Layout {
  readonly model: EntityModel;
  readonly factory: EntityFactory;
  /** By slot. */
  readonly positions: ReadonlyArray<number | undefined>;
  readonly isPartial: boolean;
  readonly fill: Fill;
}

/** Reads an entity, or any that extends it, from rows of one shape. It keeps no state, so it can be cached. */
export class EntityReader {
  private readonly idPositions: readonly number[];
  private readonly discriminator: number | undefined;
  private readonly positions: Map<EntityModel, Array<number | undefined>>;
  private readonly layouts = new Map<unknown, Layout>();

  constructor(
    readonly model: EntityModel,
    locate: LocateColumn,
  ) {
    const { root, discriminator } = model.metadata;
    this.positions = new Map(
      model.family.map((each) => [each, each.slots.map((slot) => locate(slot.holder, slot.column))]),
    );
    this.idPositions = model.idSlots.map(({ column }) => this.require(locate(root, column), column));
    const position = discriminator && locate(root, discriminator.column.name);
    const isNeeded = discriminator !== undefined && model.family.length > 1;
    this.discriminator = isNeeded ? this.require(position, discriminator.column.name) : undefined;
  }

  /** Undefined when the row has no such entity, as after a left join. */
  readId(row: Row): Id | undefined {
    const { idPositions } = this;
    const { idSlots } = this.model;
    if (idPositions.length === 1) {
      const raw = row[idPositions[0]!];
      return raw === null ? undefined : [idSlots[0]!.converter.normalize(raw)];
    }
    const id = idSlots.map(({ converter, index }) => converter.normalize(row[idPositions[index]!]));
    return id.includes(null) ? undefined : id;
  }

  layoutOf(row: Row): Layout {
    const value = this.discriminator === undefined ? undefined : row[this.discriminator];
    return this.layouts.get(value) ?? this.compile(value, row);
  }

  private compile(value: unknown, row: Row): Layout {
    const { discriminator } = this.model.metadata;
    const name = value === undefined ? this.model.metadata.name : discriminator!.map[String(value).trimEnd()];
    const model = this.model.family.find((each) => each.metadata.name === name);
    if (model === undefined) {
      throw new OrmError(
        'invalid_value',
        `${describeEntity(this.model, this.readId(row))} has ${JSON.stringify(value)} in its column ` +
          `"${discriminator!.column.name}", which stands for no kind of ${this.model.name}. Add it to the discriminator map.`,
      );
    }
    const positions = this.positions.get(model)!;
    const factory = EntityFactory.of(model);
    const layout = {
      model,
      factory,
      positions,
      isPartial: positions.includes(undefined),
      fill: compileFill(model, positions),
    };
    this.layouts.set(value, layout);
    return layout;
  }

  private require(position: number | undefined, column: string): number {
    if (position === undefined) {
      throw new OrmError(
        'invalid_value',
        `A ${this.model.name} cannot be read without its column "${column}". Select it.`,
      );
    }
    return position;
  }
}
