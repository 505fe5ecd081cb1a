import type { ClassInfo } from '../ClassInfo.ts';
import { ReflectionError } from '../ReflectionError.ts';
import { isNamedType, type NamedType, type TypeInfo } from '../TypeInfo.ts';
import { MemberReader, type Members } from './MemberReader.ts';
import type { Declaration } from './SourceIndex.ts';
import type { TypeContext, TypeReader } from './TypeReader.ts';

interface Heritage {
  /** What members are inherited from. */
  readonly extended: readonly TypeInfo[];
  readonly implemented: readonly TypeInfo[];
}

/** Builds `ClassInfo` from a declaration and those of its ancestors. */
export class ClassReader {
  private readonly plain = new Map<string, ClassInfo>();
  private readonly reading = new Set<string>();

  constructor(private readonly types: TypeReader) {}

  read(type: NamedType): ClassInfo {
    if (type.arguments.length > 0) {
      return this.build(type);
    }
    let info = this.plain.get(type.key);
    if (info === undefined) {
      info = this.build(type);
      this.plain.set(type.key, info);
    }
    return info;
  }

  private build(type: NamedType): ClassInfo {
    const declaration = this.types.declarations.get(type.key)!;
    const { module, node } = declaration;
    const typeParameters = 'typeParameters' in node ? node.typeParameters : null;
    const context = this.types.contextOf({ module, parameters: new Map() }, typeParameters, type.arguments);
    const { extended, implemented } = this.heritageOf(declaration, context);
    // Nothing checks types when an application runs, and the class would silently not be what it claims.
    const unknown = implemented.find((item) => item.kind === 'global' && item.name.endsWith('Interface'));
    if (unknown !== undefined) {
      const message = `${type.shortName} implements ${unknown.text}, which its file does not import. Add the import.`;
      throw new ReflectionError('class_not_found', message, { location: module.locate(node.id ?? node) });
    }
    const members: Members = {
      constructorParameters: [],
      methods: new Map(),
      staticMethods: new Map(),
      properties: new Map(),
    };
    const supertypes = new Map<string, NamedType>();
    let complete = extended.every(isNamedType);

    this.reading.add(type.key);
    try {
      for (const supertype of [...extended, ...implemented].filter(isNamedType)) {
        if (this.reading.has(supertype.key)) {
          continue;
        }
        const info = this.read(supertype);
        supertypes.set(supertype.key, supertype);
        info.supertypes.forEach((inherited, key) => supertypes.set(key, inherited));
        if (extended.includes(supertype)) {
          complete &&= info.complete;
          members.constructorParameters = info.constructorParameters;
          info.methods.forEach((method, name) => members.methods.set(name, method));
          info.staticMethods.forEach((method, name) => members.staticMethods.set(name, method));
          info.properties.forEach((property, name) => members.properties.set(name, property));
        }
      }
    } finally {
      this.reading.delete(type.key);
    }

    const reader = new MemberReader(this.types, context, type.key, members);
    const hasMembers = node.type.startsWith('Class') || node.type === 'TSInterfaceDeclaration';
    for (const member of hasMembers ? (node as Extract<typeof node, { superClass: unknown }>).body.body : []) {
      if (member.type !== 'StaticBlock') {
        reader.read(member);
      }
    }
    return {
      kind: type.kind,
      key: type.key,
      name: type.name,
      shortName: type.shortName,
      reference: type.reference,
      location: module.locate(node.id ?? node),
      abstract: 'abstract' in node && node.abstract === true,
      parent: type.kind === 'class' ? extended.find(isNamedType) : undefined,
      supertypes,
      complete,
      ...members,
    };
  }

  private heritageOf({ node }: Declaration, context: TypeContext): Heritage {
    if (node.type === 'TSInterfaceDeclaration') {
      const extended = node.extends.map((item) =>
        this.types.readReference(item.expression, item.typeArguments, context),
      );
      return { extended, implemented: [] };
    }
    if (!('superClass' in node)) {
      return { extended: [], implemented: [] };
    }
    return {
      extended: node.superClass ? [this.types.readReference(node.superClass, node.superTypeArguments, context)] : [],
      implemented: (node.implements ?? []).map((item) =>
        this.types.readReference(item.expression, item.typeArguments, context),
      ),
    };
  }
}
