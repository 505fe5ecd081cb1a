import { UploadedFile } from '../../http-foundation/index.ts';
import {
  type Class,
  importClass,
  isNamedType,
  type NamedType,
  type ParameterInfo,
  type PropertyInfo,
  type TypeInfo,
} from '../../reflection/index.ts';
import { messageOf } from '../../support/index.ts';
import type { Classes } from '../Classes.ts';
import type { ClassFields } from '../ClassFields.ts';
import { SerializerError } from '../SerializerError.ts';
import { listReader, mapReader, unionReader } from './containers.ts';
import { type Declaration, type DeclaredTypes, identityOf, type Trail } from './DeclaredTypes.ts';
import { ObjectReader } from './ObjectReader.ts';
import { type Reader, TEMPLATES, wrongType } from './Reading.ts';
import { enumReader, SCALARS } from './scalars.ts';

const UNKNOWN: TypeInfo = { kind: 'unknown', text: 'unknown', nullable: true };
const LONGEST_TRAIL = 50;

function unsupported(type: string, reason: string): never {
  throw new SerializerError('unsupported_type', `${type} cannot be read from data: ${reason}`);
}

/** Works out, once, how data becomes a type and every type in it. */
export class ReaderFactory {
  private readonly objects = new Map<Class | string, Reader>();

  constructor(
    private readonly classes: Classes,
    private readonly types: DeclaredTypes,
  ) {}

  async readerOf(type: TypeInfo | Class, trail: Trail = []): Promise<Reader> {
    if (typeof type === 'function') {
      return this.classReader(type, [type]);
    }
    const read = await this.nonNull(type, trail);
    return type.nullable ? (data, ...rest) => (data === null ? null : read(data, ...rest)) : read;
  }

  private async nonNull(type: TypeInfo, trail: Trail): Promise<Reader> {
    if (isNamedType(type)) {
      return this.namedReader(type, trail);
    }
    switch (type.kind) {
      case 'enum':
        return enumReader(type.values);
      case 'array':
        return listReader(await this.readerOf(type.element, trail));
      case 'union': {
        // Text fits what a form sends for any other type, so it is tried last.
        const members = type.members.toSorted((left, right) => +(left.kind === 'string') - +(right.kind === 'string'));
        return unionReader(await Array.fromAsync(members, (member) => this.readerOf(member, trail)), type.text);
      }
      case 'global':
        return this.globalReader(type.name, type.arguments, trail);
      case 'unresolved':
        return unsupported(type.text, `${type.reason}.`);
    }
    // The members of an inline type are not known, and letting all data through would set undeclared fields.
    const isOpaque = ['object', 'unknown'].includes(type.kind) && !/^(object|unknown|any)( \|.*)?$/.test(type.text);
    return (!isOpaque && SCALARS.get(type.kind)) || unsupported(type.text, 'declare a class or an interface for it.');
  }

  private async globalReader(name: string, [first, second]: readonly TypeInfo[], trail: Trail): Promise<Reader> {
    const inner = (type = UNKNOWN): Promise<Reader> => this.readerOf(type, trail);
    switch (name.replace(/^Readonly(?=.)/, '')) {
      case 'Readonly':
        return inner(first);
      case 'Set':
        return listReader(await inner(first), (items) => new Set(items));
      case 'Map':
        return mapReader(await inner(first), await inner(second), (entries) => new Map(entries));
      case 'Record':
        return mapReader(await inner(first), await inner(second), Object.fromEntries);
    }
    const builtIn = name === 'Date' || name === 'URL' ? this.customReader(globalThis[name]) : undefined;
    return builtIn ?? SCALARS.get(name) ?? unsupported(name, 'declare a class or an interface for it.');
  }

  private async namedReader(type: NamedType, trail: Trail): Promise<Reader> {
    if (trail.length > LONGEST_TRAIL) {
      unsupported(type.text, `its types nest more than ${LONGEST_TRAIL} deep.`);
    }
    if (type.kind === 'interface') {
      return this.objectReader(undefined, [...trail, type]);
    }
    const target = await importClass(type.reference ?? unsupported(type.text, 'export the class.'));
    if (type.arguments.length === 1 && Symbol.iterator in target.prototype && type.shortName.endsWith('Collection')) {
      return listReader(await this.readerOf(type.arguments[0]!, trail), (items) => Reflect.construct(target, [items]));
    }
    return this.classReader(target, [...trail, type]);
  }

  private async classReader(target: Class, trail: Trail): Promise<Reader> {
    if (target === UploadedFile) {
      // Never built from data, which could then name any file on the server.
      return (data, path, reading) => (data instanceof UploadedFile ? data : wrongType('file', data, path, reading));
    }
    return this.customReader(target) ?? this.objectReader(target, trail);
  }

  private customReader(target: Class): Reader | undefined {
    const { denormalizer } = this.classes.get(target);
    return (
      denormalizer &&
      (async (data, path, { problems }) => {
        const value = await denormalizer.denormalize!(data, target);
        if (value === undefined) {
          problems.push({ path, code: 'invalid_type', template: TEMPLATES.invalid, value: data });
        }
        return value;
      })
    );
  }

  private async objectReader(target: Class | undefined, trail: Trail): Promise<Reader> {
    const type = trail.at(-1)!;
    const identity = typeof type === 'function' ? type : identityOf(type);
    const known = this.objects.get(identity);
    if (known !== undefined) {
      return known;
    }
    const declaration = this.types.of(trail);
    if (target && declaration.abstract) {
      unsupported(target.name, 'it is abstract. Declare a union of its subclasses, or write a normalizer for it.');
    }
    const { fields } = this.classes.get(target ?? Object);
    const reader = new ObjectReader(target, fields);
    this.objects.set(identity, reader.read);
    for (const [member, position] of membersOf(declaration, fields)) {
      const { name, type: memberType, optional } = member;
      const readonly = 'readonly' in member ? member.readonly : isReadonly(declaration, name);
      const read = await this.memberReader(member, trail, fields);
      reader.slots.push({ field: fields.fieldOf(name), type: memberType, optional, readonly, position, read });
    }
    return reader.read;
  }

  private async memberReader(member: ParameterInfo | PropertyInfo, trail: Trail, fields: ClassFields): Promise<Reader> {
    try {
      return await this.readerOf(member.type, trail);
    } catch (cause) {
      if (cause instanceof SerializerError && cause.location !== undefined) {
        throw cause;
      }
      const message = `The field "${member.name}": ${messageOf(cause)} Or mark the field @Ignore().`;
      const error = new SerializerError('unsupported_type', message, { location: member.location, cause });
      // A field in a group may never be asked for.
      if (fields.fieldOf(member.name).groups.length === 0) {
        throw error;
      }
      return () => Promise.reject(error);
    }
  }
}

function isReadonly({ properties }: Declaration, name: string): boolean {
  const property = properties.find((candidate) => candidate.name === name);
  return property === undefined || property.readonly || property.visibility !== 'public';
}

/** The constructor's parameters and the public or decorated properties that some group can set. */
function membersOf(
  { parameters, properties }: Declaration,
  fields: ClassFields,
): Array<[ParameterInfo | PropertyInfo, number | undefined]> {
  const settable = properties.filter(
    ({ name, visibility, accessor, readonly, type }) =>
      (visibility === 'public' || fields.decorated.has(name)) &&
      !(accessor && readonly) &&
      type.kind !== 'function' &&
      name !== 'constructor' &&
      !parameters.some((parameter) => parameter.name === name),
  );
  const members: ReturnType<typeof membersOf> = [
    ...parameters.flatMap((parameter, position): ReturnType<typeof membersOf> =>
      parameter.name === '' || parameter.rest ? [] : [[parameter, position]],
    ),
    ...settable.map((property): [PropertyInfo, undefined] => [property, undefined]),
  ];
  return members.filter(([{ name }]) => {
    const field = fields.fieldOf(name);
    return fields.accepts(field, field.groups);
  });
}
