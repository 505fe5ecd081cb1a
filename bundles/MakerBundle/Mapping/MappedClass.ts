import { validateConfig } from 'partita/config';
import type { MappingEntry } from 'partita/mapping';
import type { SourceLocation } from 'partita/support';
import { z } from 'zod';
import { quote } from '../Code/literals.ts';
import { isPropertyName } from '../Code/names.ts';
import { MakerError } from '../MakerError.ts';

// Only what shapes a class is read here. The boot checks the rest.
const nullability = z.looseObject({ nullable: z.boolean().optional() }).nullish();
const memberSchema = z.looseObject({
  type: z.string().optional(),
  nullable: z.boolean().optional(),
  associationKey: z.boolean().optional(),
  version: z.boolean().optional(),
  precision: z.number().optional(),
  enumValues: z.array(z.union([z.string(), z.number()])).optional(),
  options: z.looseObject({ default: z.unknown().optional() }).nullish(),
  generator: z.looseObject({ strategy: z.string().optional() }).nullish(),
  customIdGenerator: z.looseObject({ class: z.string() }).optional(),
  class: z.string().optional(),
  targetEntity: z.string().optional(),
  targets: z.union([z.array(z.string()), z.record(z.string(), z.string())]).optional(),
  mappedBy: z.string().optional(),
  inversedBy: z.string().optional(),
  joinColumn: nullability,
  joinColumns: z.union([z.array(nullability), z.record(z.string(), nullability)]).optional(),
});
const section = z.record(z.string(), memberSchema.nullable()).nullish();
const methods = z.record(z.string(), z.array(z.string()).nullable()).nullish();
const classSchema = z.looseObject({
  type: z.enum(['entity', 'mappedSuperclass', 'embeddable', 'extension']).default('entity'),
  repositoryClass: z.string().optional(),
  discriminatorMap: z.record(z.string(), z.string()).optional(),
  discriminatorValue: z.unknown().optional(),
  lifecycleCallbacks: methods,
  entityListeners: z.record(z.string(), methods).nullish(),
  id: section,
  fields: section,
  embedded: section,
  oneToOne: section,
  manyToOne: section,
  oneToMany: section,
  manyToMany: section,
  polymorphic: section,
});

const SECTIONS = [
  'id',
  'fields',
  'embedded',
  'oneToOne',
  'manyToOne',
  'oneToMany',
  'manyToMany',
  'polymorphic',
] as const;

export type MappedMember = z.output<typeof memberSchema> & {
  readonly name: string;
  readonly section: (typeof SECTIONS)[number];
  readonly isId: boolean;
};

/** What a mapping file says of a class. */
export class MappedClass {
  readonly name: string;
  readonly location: SourceLocation;
  readonly definition: z.output<typeof classSchema>;
  readonly members: readonly MappedMember[];

  constructor(
    { target, definition, location }: MappingEntry,
    private readonly aliases: Readonly<Record<string, string>>,
  ) {
    this.name = this.expand(target);
    this.location = location;
    this.definition = validateConfig(classSchema, definition ?? {}, this.name, location);
    const ids = Object.keys(this.definition.id ?? {});
    this.members = SECTIONS.flatMap((section) =>
      Object.entries(this.definition[section] ?? {})
        .filter(([, options]) => !options?.associationKey)
        .map(([name, options]) => ({
          ...options,
          name: this.checked(name),
          section,
          isId: ids.includes(name) || options?.id === true,
        })),
    );
  }

  get hasId(): boolean {
    return this.members.some(({ isId }) => isId);
  }

  /** The full names in its discriminator map. */
  get variants(): string[] {
    return Object.values(this.definition.discriminatorMap ?? {}).map((name) => this.resolve(name));
  }

  /** The full name of a class that this mapping names. */
  resolve(name: string): string {
    const expanded = this.expand(name);
    return /[\\#]/.test(expanded) ? expanded : this.name.replace(/[^\\]+$/, () => expanded);
  }

  /** The name of a property or a method, which is about to become code. */
  checked(name: string): string {
    if (!isPropertyName(name)) {
      throw this.error(`${quote(name)} cannot be the name of a property or a method. Rename it.`);
    }
    return name;
  }

  error(problem: string): MakerError {
    return new MakerError('invalid_field', `${this.name}: ${problem}`, { location: this.location });
  }

  private expand(name: string): string {
    const [, alias = '', rest] = /^(\w+):(.+)$/.exec(name) ?? [];
    return Object.hasOwn(this.aliases, alias) ? `${this.aliases[alias]}\\${rest}` : name.replace(/^\\/, '');
  }
}
