import { randomUUID } from 'node:crypto';
import type { MaybePromise } from '../../support/index.ts';
import type { EntityState } from '../entities/EntityState.ts';
import type { EntityManager } from '../EntityManager.ts';
import type { EntityModel, FieldModel } from '../model/EntityModel.ts';
import type { OrmContext } from '../OrmContext.ts';
import { OrmError } from '../OrmError.ts';

/** A class that `@CustomIdGenerator()` names. */
export interface IdGeneratorInterface {
  /** The value for the id property. It is asked during the flush, after `prePersist`. */
  generate(entity: object, entityManager: EntityManager): MaybePromise<unknown>;
}

function idField(model: EntityModel): FieldModel {
  return model.fields.get(model.metadata.identifier[0]!)!;
}

/** An initialiser such as `id = 0` only satisfies the compiler. */
function isBlank(value: unknown): boolean {
  return value === undefined || value === null || value === 0 || value === 0n || value === '';
}

/** Gives new entities the ids that the database does not make up itself. */
export class IdGenerator {
  private readonly custom = new Map<string, IdGeneratorInterface>();
  /** The values of each sequence that have been reserved and not used. */
  private readonly reserved = new Map<string, { next: bigint; end: bigint }>();

  constructor(private readonly context: OrmContext) {}

  /** What can be done at once, when an entity is persisted. */
  prepare(model: EntityModel, entity: Record<string, unknown>, wasDeleted: boolean): void {
    const { strategy } = model.metadata.idGenerator;
    if (strategy === 'NONE' || strategy === 'CUSTOM') {
      return;
    }
    const { name, slot } = idField(model);
    if (strategy === 'UUID') {
      entity[name] = isBlank(entity[name]) ? slot.converter.fromDatabase(randomUUID()) : entity[name];
    } else if (!wasDeleted && !isBlank(entity[name])) {
      throw new OrmError(
        'invalid_id',
        `The database makes up the id of a ${model.name}, but this new one has a value in "${name}". ` +
          'Leave it unset, or, to change an existing row, find() its entity and change that.',
      );
    } else if (entity[name] !== undefined) {
      entity[name] = null;
    }
  }

  /** Whether the entity holds an id of the kind that only the database gives. */
  hasDatabaseId(model: EntityModel, entity: Record<string, unknown>): boolean {
    const isFromDatabase = ['AUTO', 'IDENTITY', 'SEQUENCE'].includes(model.metadata.idGenerator.strategy);
    return isFromDatabase && !isBlank(entity[idField(model).name]);
  }

  /** Forgets an id that the database gave to a row that it does not have after all. */
  takeBack({ model, entity }: EntityState): void {
    if (this.hasDatabaseId(model, entity)) {
      entity[idField(model).name] = undefined;
    }
  }

  /** Whether `generate` has work to do. */
  isNeeded({ model, entity }: EntityState): boolean {
    const { strategy } = model.metadata.idGenerator;
    const isSequence = strategy === 'SEQUENCE' && !model.hasIdentity(this.context.connection.platform.name);
    return (isSequence || strategy === 'CUSTOM') && isBlank(entity[idField(model).name]);
  }

  async generate({ model, entity }: EntityState): Promise<void> {
    const generator = model.metadata.idGenerator;
    const { name, slot } = idField(model);
    if (generator.strategy === 'CUSTOM') {
      entity[name] = await this.customGenerator(generator.className).generate(entity, this.context.entityManager);
    } else if (generator.strategy === 'SEQUENCE') {
      entity[name] = slot.converter.fromDatabase(
        String(await this.nextValue(generator.sequenceName, generator.allocationSize)),
      );
    }
  }

  private customGenerator(className: string): IdGeneratorInterface {
    if (!this.custom.has(className)) {
      this.custom.set(className, new (this.context.metadata.classOf(className) as new () => IdGeneratorInterface)());
    }
    return this.custom.get(className)!;
  }

  /** The sequence counts in steps of the allocation size, and each step reserves the values up to the next. */
  private async nextValue(sequence: string, allocationSize: number): Promise<bigint> {
    let range = this.reserved.get(sequence);
    if (range === undefined || range.next === range.end) {
      const { connection } = this.context;
      const quoted = sequence.split('.').map((part) => connection.platform.quoteIdentifier(part));
      const next = BigInt((await connection.fetchValue<string>('SELECT nextval(?)', [quoted.join('.')]))!);
      this.reserved.set(sequence, (range = { next, end: next + BigInt(allocationSize) }));
    }
    return range.next++;
  }
}
