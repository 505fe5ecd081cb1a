import {
  CheckboxType,
  CollectionType,
  DateTimeType,
  DateType,
  EntityType,
  EnumType,
  type Guess,
  IntegerType,
  NumberType,
  TextareaType,
  TextType,
  TimeType,
  type TypeGuesserInterface,
} from 'partita/form';
import type { AssociationMetadata, ClassMetadata, FieldMetadata } from 'partita/mapping';
import type { ManagerRegistry } from '../ManagerRegistry.ts';

type DataClass = Parameters<TypeGuesserInterface['guess']>[0];

function typeOf({ type, scale = 0, enumValues, bigintAs }: FieldMetadata): Guess {
  if (enumValues !== undefined && type !== 'simple_array' && type !== 'json') {
    return { type: EnumType, options: { class: enumValues } };
  }
  switch (type.replace(/(tz)?(_immutable)?$/, '')) {
    case 'boolean':
      return { type: CheckboxType };
    case 'smallint':
    case 'integer':
      return { type: IntegerType };
    case 'bigint':
      return { type: IntegerType, options: { input: bigintAs ?? 'string' } };
    case 'decimal':
      return { type: NumberType, options: { input: 'string', scale } };
    case 'float':
      return { type: NumberType };
    case 'date':
      return { type: DateType };
    case 'time':
      return { type: TimeType, options: { input: 'string', with_seconds: true } };
    case 'datetime':
      return { type: DateTimeType };
    case 'simple_array':
      return { type: CollectionType };
    default:
      return { type: type === 'text' ? TextareaType : TextType, confidence: 1 };
  }
}

const BITS: Readonly<Record<string, bigint>> = { smallint: 16n, integer: 32n, bigint: 64n };

/** What every database holds in a numeric column. */
function rangeOf({ type, precision = 10, scale = 0, options }: FieldMetadata): [bigint, bigint] | undefined {
  const bits = BITS[type];
  if (bits !== undefined) {
    const half = 2n ** (bits - 1n);
    return [options.unsigned ? 0n : -half, half - 1n];
  }
  const largest = type === 'decimal' ? 10n ** BigInt(precision - scale) - 1n : undefined;
  return largest === undefined ? undefined : [-largest, largest];
}

function guessField(field: FieldMetadata, isInNullable: boolean): Guess {
  const notNull = !field.nullable && !isInNullable && field.generated === undefined && field.type !== 'boolean';
  const maxLength = field.type.endsWith('string') && field.enumValues === undefined ? field.length : undefined;
  return {
    confidence: 3,
    ...typeOf(field),
    required: notNull,
    attr: maxLength ? { maxlength: maxLength } : {},
    limits: { notNull, maxLength, range: rangeOf(field) },
  };
}

function guessAssociation({ target, toMany, joinColumns }: AssociationMetadata): Guess {
  const notNull = joinColumns.some((column) => !column.nullable);
  return {
    type: EntityType,
    options: { class: target, multiple: toMany },
    confidence: 3,
    required: notNull,
    limits: { notNull },
  };
}

/** Guesses a field's type from its column or its association. */
export class MappingGuesser implements TypeGuesserInterface {
  constructor(private readonly managers: ManagerRegistry) {}

  guess(dataClass: DataClass, property: string): Guess | undefined {
    const registry = this.managers.getManagerForClass(dataClass)?.metadata;
    // A superclass of several entities has the properties that they share, so any of them can answer.
    const metadata =
      registry?.ofInstance(Object.create(dataClass.prototype as object) as object) ??
      registry?.all.find(({ name }) => registry.classOf(name).prototype instanceof dataClass);
    if (metadata === undefined) {
      return this.guessEmbedded(dataClass, property);
    }
    if (Object.hasOwn(metadata.associations, property)) {
      return guessAssociation(metadata.associations[property]!);
    }
    return this.guessColumn(metadata, property);
  }

  private guessColumn({ fields, embedded }: ClassMetadata, path: string): Guess | undefined {
    const field = Object.hasOwn(fields, path) ? fields[path] : undefined;
    return field && guessField(field, embedded[field.embeddedIn ?? '']?.nullable ?? false);
  }

  /** An embeddable has no metadata of its own: its columns are found in an entity that holds it. */
  private guessEmbedded(dataClass: DataClass, property: string): Guess | undefined {
    for (const { metadata: registry } of Object.values(this.managers.managers)) {
      for (const metadata of registry.all) {
        const holder = Object.values(metadata.embedded).find(
          ({ className }) => registry.classOf(className) === dataClass,
        );
        if (holder !== undefined) {
          // An embeddable may be missing as a whole, but one that is there needs its values.
          const field = metadata.fields[`${holder.name}.${property}`];
          return field && guessField(field, false);
        }
      }
    }
    return undefined;
  }
}
