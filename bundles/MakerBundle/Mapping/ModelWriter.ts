import { existsSync } from 'node:fs';
import { didYouMean } from 'partita/support';
import type { ClassEditor } from '../Code/ClassEditor.ts';
import { declareField, declareRelation } from '../Entity/members.ts';
import type { Place, Project } from '../Project.ts';
import type { Hierarchy } from './Hierarchy.ts';
import type { MappedClass, MappedMember } from './MappedClass.ts';
import type { Model } from './readModel.ts';

function isNullable({ isId, mappedBy, joinColumn, joinColumns }: MappedMember): boolean {
  const columns = [joinColumn, ...Object.values(joinColumns ?? {})];
  return !isId && (mappedBy !== undefined || columns.every((column) => column?.nullable !== false));
}

/** The type of a column that states none, as a class that is yet to be written cannot tell it. */
function impliedType({ generator, version, precision, enumValues }: MappedMember): string {
  const isCounted = generator !== undefined && /^(AUTO|IDENTITY|SEQUENCE)$/.test(generator?.strategy ?? 'AUTO');
  return isCounted || version || typeof enumValues?.[0] === 'number' ? 'integer' : precision ? 'decimal' : 'string';
}

/** Writes the classes and members that mapping files name and that are missing. It changes none that exist. */
export class ModelWriter {
  constructor(
    private readonly project: Project,
    private readonly model: Model,
    private readonly hierarchy: Hierarchy,
  ) {}

  write(mapped: MappedClass): void {
    const { name, definition, variants } = mapped;
    const place = this.project.placeOfName(name);
    const isRootWithoutRows =
      variants.length > 0 && !variants.includes(name) && definition.discriminatorValue === undefined;
    const isAbstract = definition.type === 'mappedSuperclass' || isRootWithoutRows;
    const editor = this.open(place, isAbstract ? 'abstract class' : 'class');
    const parent = this.hierarchy.parents.get(name);
    if (parent !== undefined) {
      editor.setParent(...this.locate(parent, place));
    }
    for (const pair of this.hierarchy.interfaces.filter(({ entity }) => entity === name)) {
      this.ensureInterface(pair.name);
      editor.addInterface(...this.locate(pair.name, place));
    }
    const inherited = this.inheritedNames(name);
    const lacks = (member: string): boolean => !inherited.includes(member) && !editor.memberNames.includes(member);
    for (const member of mapped.members.filter((one) => lacks(one.name))) {
      editor.addProperty([this.declare(mapped, member, editor, place)]);
    }
    for (const method of Object.values(definition.lifecycleCallbacks ?? {}).flatMap((list) => list ?? [])) {
      if (lacks(mapped.checked(method))) {
        this.addEmptyMethod(editor, method, '');
      }
    }
    this.writeRepository(mapped, place);
    this.writeListeners(mapped, place);
  }

  private open(place: Place, kind: 'class' | 'abstract class'): ClassEditor {
    if (!this.project.changes.has(place.file)) {
      this.project.createModule(place).file.append(`export ${kind} ${place.shortName} {}`);
      this.project.export(place);
    }
    return this.project.editClass(place);
  }

  private inheritedNames(name: string): string[] {
    return this.hierarchy
      .lineageOf(name)
      .slice(1)
      .flatMap((ancestor) => {
        const info = this.project.find({ name: ancestor });
        const mapped = this.model.classes.get(ancestor);
        const callbacks = Object.values(mapped?.definition.lifecycleCallbacks ?? {}).flatMap((list) => list ?? []);
        const members = mapped?.members.map((member) => member.name) ?? [];
        return [...(info?.properties.keys() ?? []), ...(info?.methods.keys() ?? []), ...members, ...callbacks];
      });
  }

  /** The export, and what to import it from. */
  private locate(name: string, importer: Place): [name: string, from: string] {
    const [, source, exported] = /^([^\\]+)#(.+)$/.exec(name) ?? [];
    if (source !== undefined && exported !== undefined) {
      return [this.project.reflector.reflect(name).shortName, source];
    }
    const place = this.project.placeOfName(name);
    return [place.shortName, this.project.sourceOf(place, importer)];
  }

  private isKnown(name: string): boolean {
    return this.model.classes.has(name) || this.project.find({ name }) !== undefined;
  }

  private ensureInterface(name: string): void {
    const place = this.isKnown(name) ? undefined : this.project.placeOfName(name);
    if (place !== undefined && !this.project.changes.has(place.file)) {
      this.project.createModule(place).file.append(`export interface ${place.shortName} {}`);
      this.project.export(place, { isType: true });
    }
  }

  private declare(mapped: MappedClass, member: MappedMember, { module }: ClassEditor, place: Place): string {
    const { name, section, isId } = member;
    const nullable = !isId && member.nullable === true;
    if (section === 'id' || section === 'fields') {
      const type = member.type ?? impliedType(member);
      if (/^(array|object|json_array)$/.test(type)) {
        throw mapped.error(`"${name}" has the type "${type}", which holds PHP's own format. Use "json".`);
      }
      this.noteGenerator(mapped, member);
      return declareField(name, {
        type,
        nullable,
        enumValues: member.enumValues,
        default: member.options?.default ?? undefined,
      });
    }
    const typeOf = (target: string): string =>
      module.useType(...this.locate(this.targetOf(mapped, name, target), place));
    if (section === 'polymorphic') {
      return declareRelation(
        module,
        name,
        'One',
        Object.values(member.targets ?? {})
          .map(typeOf)
          .join(' | ') || 'object',
        nullable,
      );
    }
    const [key, target] = section === 'embedded' ? ['class', member.class] : ['targetEntity', member.targetEntity];
    if (target === undefined) {
      throw mapped.error(`"${name}" needs "${key}", since the class does not declare it yet.`);
    }
    if (section === 'embedded') {
      return nullable ? `${name}: ${typeOf(target)} | null = null;` : `${name}!: ${typeOf(target)};`;
    }
    return declareRelation(module, name, section, typeOf(target), isNullable(member));
  }

  private targetOf(mapped: MappedClass, property: string, written: string): string {
    const namesakes = [...this.model.classes.keys()].filter((name) => name.endsWith(`\\${written}`));
    const sibling = mapped.resolve(written);
    const name = !this.isKnown(sibling) && namesakes.length === 1 ? namesakes[0]! : sibling;
    const isInterface = name.endsWith('Interface') || this.hierarchy.interfaces.some((pair) => pair.name === name);
    if (!this.isKnown(name) && !isInterface) {
      const hint = didYouMean(name, this.model.classes.keys()) || ' Write a mapping file for it.';
      throw mapped.error(`"${property}" refers to ${name}, which is neither mapped nor a class.${hint}`);
    }
    this.ensureInterface(name);
    return name;
  }

  private noteGenerator(mapped: MappedClass, { customIdGenerator }: MappedMember): void {
    const name = customIdGenerator && mapped.resolve(customIdGenerator.class);
    if (name !== undefined && !this.isKnown(name)) {
      this.project.changes.warnings.push(`The id generator ${name} is missing. Write it, with a method generate().`);
    }
  }

  private addEmptyMethod(editor: ClassEditor, name: string, parameters: string): void {
    editor.addMethod([`${name}(${parameters}): void {}`]);
    this.project.changes.warnings.push(`${editor.name}.${name}() is empty. Write what it should do.`);
  }

  private writeRepository(mapped: MappedClass, entity: Place): void {
    const { repositoryClass } = mapped.definition;
    const name = repositoryClass === undefined ? undefined : mapped.resolve(repositoryClass);
    const place = name === undefined || this.isKnown(name) ? undefined : this.project.placeOfName(name);
    if (place !== undefined && !this.project.changes.has(place.file)) {
      const module = this.project.createModule(place);
      const parent = `${module.use('Repository', 'partita/orm')}<${module.useType(...this.locate(entity.name, place))}>`;
      module.file.append(`export class ${place.shortName} extends ${parent} {}`);
    }
  }

  private writeListeners(mapped: MappedClass, entity: Place): void {
    for (const [written, events] of Object.entries(mapped.definition.entityListeners ?? {})) {
      const name = mapped.resolve(written);
      const info = this.project.find({ name });
      const methods = Object.values(events ?? {}).flatMap((list) => list ?? []);
      if (info !== undefined && methods.every((method) => info.methods.has(method))) {
        continue;
      }
      const place = this.project.placeOfName(name);
      if (methods.length === 0 && !existsSync(place.file)) {
        this.project.changes.warnings.push(`${place.shortName} needs a method that is named after an event.`);
      }
      const editor = this.open(place, 'class');
      for (const method of new Set(methods.map((one) => mapped.checked(one)))) {
        if (!info?.methods.has(method) && !editor.memberNames.includes(method)) {
          this.addEmptyMethod(editor, method, `_entity: ${editor.module.useType(...this.locate(entity.name, place))}`);
        }
      }
    }
  }
}
