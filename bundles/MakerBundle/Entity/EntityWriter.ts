import { existsSync } from 'node:fs';
import type { ClassInfo } from 'partita/reflection';
import type { ClassEditor } from '../Code/ClassEditor.ts';
import { compact } from '../Code/literals.ts';
import { camelCase, snakeCase } from '../Code/names.ts';
import { MakerError } from '../MakerError.ts';
import type { Place, Project } from '../Project.ts';
import { declareField, declareRelation, decorate, type Decorator, printDecorators, typeOptions } from './members.ts';
import type { NewField, NewRelation } from './parseField.ts';

export interface NewEntity {
  readonly table?: string | undefined;
  readonly mappedSuperclass?: boolean;
  readonly parent?: string | undefined;
  readonly id?: 'auto' | 'uuid' | undefined;
}

const OPPOSITE = {
  ManyToOne: 'OneToMany',
  OneToMany: 'ManyToOne',
  OneToOne: 'OneToOne',
  ManyToMany: 'ManyToMany',
} as const;

/** Adds fields and relations to a class that is mapped by decorators. */
export class EntityWriter {
  private readonly editor: ClassEditor;
  private readonly interfaces: ClassInfo[] = [];

  private constructor(
    private readonly project: Project,
    private readonly place: Place,
    /** The class on disk, or the parent of a new one. */
    private readonly known: ClassInfo | undefined,
  ) {
    this.editor = project.editClass(place);
  }

  static open(project: Project, place: Place): EntityWriter {
    if (!project.editClass(place).isDecorated) {
      const fix = 'Mark it @Entity(), or add the fields to its mapping file and run doctrine:generate:entities.';
      throw new MakerError('unsupported', `${place.name} is not mapped by decorators. ${fix}`, {
        location: { file: place.file },
      });
    }
    return new EntityWriter(project, place, project.find(place));
  }

  static create(project: Project, place: Place, { table, mappedSuperclass, parent, id }: NewEntity): EntityWriter {
    const base = parent === undefined ? undefined : project.place(parent, 'Entity', { root: place.root });
    const inherited = base && project.reflector.reflect(base.name);
    if (inherited?.kind === 'interface') {
      throw new MakerError('invalid_name', `${inherited.name} is an interface. Use --implements.`);
    }
    const module = project.createModule(place);
    const decorator = printDecorators(
      module,
      [[mappedSuperclass ? 'MappedSuperclass' : 'Entity', compact({ table })]],
      0,
    );
    module.file.append(
      [...decorator, `export ${mappedSuperclass ? 'abstract ' : ''}class ${place.shortName} {}`].join('\n'),
    );
    project.export(place);
    const writer = new EntityWriter(project, place, inherited);
    if (base !== undefined) {
      writer.editor.setParent(base.shortName, project.sourceOf(base, place));
    }
    if (id !== undefined || !inherited?.properties.has('id')) {
      const [strategy, type] = id === 'uuid' ? ['UUID', 'string'] : [undefined, 'number'];
      writer.addProperty('id', [['Id'], ['GeneratedValue', strategy]], `id!: ${type};`);
    }
    return writer;
  }

  add(field: NewField | NewRelation): void {
    return 'kind' in field ? this.addRelation(field) : this.addField(field);
  }

  implement(name: string): void {
    const place = this.findTarget(name);
    const info = this.project.find(place);
    if (info?.kind === 'class') {
      throw new MakerError('invalid_name', `${info.name} is a class. Use --extends.`);
    }
    this.editor.addInterface(place.shortName, this.sourceOf(place));
    this.interfaces.push(...(info === undefined ? [] : [info]));
  }

  /** Refuses to leave a class that lacks what its new interfaces demand. */
  checkInterfaces(): void {
    for (const { name, properties, methods } of this.interfaces) {
      const missing = [...properties.values()].filter((property) => !property.optional && !this.has(property.name));
      if (missing.length > 0) {
        const wanted = missing.map((property) => `${property.name}: ${property.type.text}`).join(', ');
        throw new MakerError('invalid_field', `${name} demands "${wanted}". Add that to the fields.`);
      }
      for (const method of [...methods.keys()].filter((key) => !this.has(key))) {
        this.project.changes.warnings.push(`${this.place.shortName} still needs the method ${method}() of ${name}.`);
      }
    }
  }

  checkIsFree(name: string): string {
    if (this.has(name)) {
      const location = { file: this.place.file };
      throw new MakerError('conflict', `${this.place.name} has "${name}" already. Choose another name.`, { location });
    }
    return name;
  }

  /** A name that ends in `Interface` is looked for in `Model`, and is written there if it is missing. */
  findTarget(name: string): Place {
    const isInterface = name.endsWith('Interface');
    const candidates = [this.place.root, 'App'].flatMap((root) =>
      (isInterface ? ['Model', 'Entity'] : ['Entity']).map((folder) => this.project.place(name, folder, { root })),
    );
    const found = candidates.find((place) => this.project.changes.has(place.file) || this.project.find(place));
    if (found === undefined && !isInterface) {
      const problem = `There is no entity ${candidates[0]!.name}.`;
      throw new MakerError(
        'invalid_field',
        `${problem} Generate it first, or name it in full, as in ShopBundle:Product.`,
      );
    }
    return found ?? candidates[0]!;
  }

  private has(name: string): boolean {
    return (
      this.editor.memberNames.includes(name) || !!this.known?.properties.has(name) || !!this.known?.methods.has(name)
    );
  }

  private sourceOf(target: Place): string {
    if (!this.project.changes.has(target.file) && this.project.find(target) === undefined) {
      this.project.createModule(target).file.append(`export interface ${target.shortName} {}`);
      this.project.export(target, { isType: true });
    }
    return this.project.sourceOf(target, this.place);
  }

  private addProperty(name: string, decorators: readonly Decorator[], declaration: string): void {
    this.checkIsFree(name);
    const twin = this.editor.memberNames.find((other) => snakeCase(other) === snakeCase(name));
    if (twin !== undefined) {
      throw new MakerError('conflict', `"${name}" and "${twin}" would have one column. Choose another name.`);
    }
    this.editor.addProperty(decorate(this.editor.module, decorators, declaration));
  }

  private addField(field: NewField): void {
    const { name, length, precision, scale, unique } = field;
    const options = {
      ...typeOptions(field),
      length: length === 255 && field.type !== 'binary' ? undefined : length,
      precision,
      scale,
      unique: unique || undefined,
      options: compact({ default: field.default }),
    };
    this.addProperty(name, [['Column', compact(options)]], declareField(name, field));
  }

  private addRelation({ name, kind, target: written, nullable, onDelete, inverse: given }: NewRelation): void {
    const target = this.findTarget(written);
    if (!this.editor.node.abstract && !this.project.changes.has(target.file) && !this.project.find(target)) {
      const fix = `Give one "--implements ${target.shortName}", as the kernel does not boot until then.`;
      this.project.changes.warnings.push(`No entity implements the new ${target.name}. ${fix}`);
    }
    const isInverse = kind === 'OneToMany';
    const inverse = given ?? (isInverse ? camelCase(this.place.shortName) : undefined);
    const options = {
      [isInverse ? 'mappedBy' : 'inversedBy']: inverse,
      joinColumn: compact({ onDelete }),
      joinTable: kind === 'ManyToMany' ? this.joinTableFor(name, target) : undefined,
    };
    this.addSide(name, kind, target, compact(options), nullable);
    if (inverse === undefined) {
      return;
    }
    const info = this.project.find(target);
    const isEditable =
      target.name === this.place.name ||
      (info?.kind === 'class' && !this.project.isInstalled(target) && existsSync(target.file));
    if (isInverse && (info?.properties.has(inverse) || (target.name === this.place.name && this.has(inverse)))) {
      return;
    }
    if (isEditable) {
      const other = target.name === this.place.name ? this : EntityWriter.open(this.project, target);
      other.addSide(inverse, OPPOSITE[kind], this.place, { [isInverse ? 'inversedBy' : 'mappedBy']: name }, true);
    } else if (isInverse) {
      const problem = `"${name}" needs the many-to-one "${inverse}" in ${target.name}, which cannot be added there.`;
      throw new MakerError('unsupported', `${problem} Name one that it has with inverse=, or use ManyToMany.`);
    }
  }

  private addSide(name: string, kind: string, target: Place, options: object | undefined, nullable?: boolean): void {
    const { module } = this.editor;
    const type = module.useType(target.shortName, this.sourceOf(target));
    this.addProperty(name, [[kind, options]], declareRelation(module, name, kind, type, nullable));
  }

  /** A second many-to-many to one target would get the first one's table. */
  private joinTableFor(name: string, target: Place): { name: string } | undefined {
    const isSecond = this.editor.members.some(
      (member) =>
        /ManyToMany\(/.test(member) && !member.includes('mappedBy') && member.includes(`<${target.shortName}>`),
    );
    return isSecond ? { name: `${snakeCase(this.place.shortName)}_${snakeCase(name)}_link` } : undefined;
  }
}
