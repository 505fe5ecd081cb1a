import type * as Ast from 'oxc-parser';
import { isNamedType, type NamedType, type TypeInfo } from '../TypeInfo.ts';
import type { ClassNames } from './ClassNames.ts';
import { constantValuesOf, enumValuesOf, literalOf, type LiteralValue } from './literals.ts';
import { type Declaration, isDeclaration, type SourceIndex } from './SourceIndex.ts';
import { SourceModule } from './SourceModule.ts';

/** Where a type is written: its module, and what the type parameters around it stand for. */
export interface TypeContext {
  readonly module: SourceModule;
  readonly parameters: ReadonlyMap<string, TypeInfo>;
  /** The aliases being expanded, so that a recursive one ends. */
  readonly aliases?: readonly Ast.Node[];
}

type SimpleKind = 'string' | 'number' | 'boolean' | 'bigint' | 'object' | 'function' | 'void' | 'unknown';

const SIMPLE_KINDS: Partial<Record<string, SimpleKind>> = {
  TSStringKeyword: 'string',
  TSTemplateLiteralType: 'string',
  TSNumberKeyword: 'number',
  TSBooleanKeyword: 'boolean',
  TSBigIntKeyword: 'bigint',
  TSObjectKeyword: 'object',
  TSTypeLiteral: 'object',
  TSMappedType: 'object',
  TSFunctionType: 'function',
  TSConstructorType: 'function',
  TSVoidKeyword: 'void',
};

function simple(kind: SimpleKind, text: string = kind): TypeInfo {
  return { kind, text, nullable: false };
}

export const UNKNOWN = simple('unknown');

function enumOf(values: readonly LiteralValue[] | undefined, text: string): TypeInfo {
  return values === undefined ? simple('unknown', text) : { kind: 'enum', values, text, nullable: false };
}

function pathOf(node: Ast.Node): string[] {
  if (node.type === 'TSQualifiedName') {
    return [...pathOf(node.left), node.right.name];
  }
  if (node.type === 'MemberExpression') {
    return [...pathOf(node.object), ...pathOf(node.property)];
  }
  return [node.type === 'Identifier' ? node.name : ''];
}

/** Turns type annotations into `TypeInfo`. */
export class TypeReader {
  /** Every class and interface met so far, by key. */
  readonly declarations = new Map<string, Declaration>();
  private readonly named = new Map<Ast.Node, NamedType>();

  constructor(
    private readonly index: SourceIndex,
    private readonly names: ClassNames,
  ) {}

  read(node: Ast.TSType, context: TypeContext): TypeInfo {
    const text = context.module.textOf(node);
    switch (node.type) {
      case 'TSTypeReference':
        return { ...this.readReference(node.typeName, node.typeArguments, context), text };
      case 'TSImportType': {
        const name = node.qualifier === null ? 'default' : pathOf(node.qualifier)[0]!;
        const target = this.index.follow(context.module, { specifier: node.source.value, name });
        const typeArguments = this.readArguments(node.typeArguments, context);
        return isDeclaration(target) ? this.ofDeclaration(target, typeArguments, context) : simple('unknown', text);
      }
      case 'TSArrayType':
        return { kind: 'array', element: this.read(node.elementType, context), text, nullable: false };
      case 'TSTupleType':
        return { kind: 'array', element: UNKNOWN, text, nullable: false };
      case 'TSUnionType':
        return this.readUnion(node, context, text);
      case 'TSLiteralType': {
        const value = literalOf(node);
        return value === undefined ? this.infer(node.literal, context) : enumOf([value], text);
      }
      case 'TSIndexedAccessType': {
        const { objectType } = node;
        const constant =
          objectType.type === 'TSTypeQuery' && this.index.lookup(context.module, pathOf(objectType.exprName));
        const variable =
          constant && !(constant instanceof SourceModule) && constant.module.variables.get(constant.name);
        return enumOf(
          variable && node.indexType.type !== 'TSLiteralType' ? constantValuesOf(variable) : undefined,
          text,
        );
      }
      case 'TSTypeOperator':
        return node.operator === 'readonly' ? this.read(node.typeAnnotation, context) : simple('unknown', text);
      case 'TSParenthesizedType':
        return this.read(node.typeAnnotation, context);
      default:
        return simple(SIMPLE_KINDS[node.type] ?? 'unknown', text);
    }
  }

  /** The type of a member or parameter that has only an initial value. */
  infer(node: Ast.Expression | null | undefined, context: TypeContext): TypeInfo {
    switch (node?.type) {
      case 'Literal': {
        const kind = typeof node.value;
        return kind === 'string' || kind === 'number' || kind === 'boolean' || kind === 'bigint'
          ? simple(kind)
          : UNKNOWN;
      }
      case 'TemplateLiteral':
        return simple('string');
      case 'UnaryExpression':
        return node.operator === '-' ? this.infer(node.argument, context) : UNKNOWN;
      case 'ArrayExpression':
        return { kind: 'array', element: UNKNOWN, text: 'unknown[]', nullable: false };
      case 'NewExpression':
        return this.readReference(node.callee, node.typeArguments, context);
      case 'MemberExpression': {
        const owner = this.readReference(node.object, null, context);
        return owner.kind === 'enum' ? owner : UNKNOWN;
      }
      default:
        return UNKNOWN;
    }
  }

  readReference(
    name: Ast.Node,
    argumentList: Ast.TSTypeParameterInstantiation | null | undefined,
    context: TypeContext,
  ): TypeInfo {
    const path = pathOf(name);
    const text = context.module.textOf(name);
    const parameter = context.parameters.get(text);
    if (parameter !== undefined) {
      return parameter;
    }
    const typeArguments = this.readArguments(argumentList, context);
    const target = this.index.lookup(context.module, path);
    if (isDeclaration(target)) {
      return this.ofDeclaration(target, typeArguments, context);
    }
    const link = context.module.imports.get(path[0]!);
    if (target !== undefined || path[0] === '') {
      return simple('unknown', text);
    }
    if (link !== undefined && !link.specifier.startsWith('node:')) {
      return {
        kind: 'unresolved',
        reason: `"${link.specifier}" cannot be found or does not export ${text}`,
        text,
        nullable: false,
      };
    }
    if (text === 'Array' || text === 'ReadonlyArray') {
      return { kind: 'array', element: typeArguments[0] ?? UNKNOWN, text, nullable: false };
    }
    return { kind: 'global', name: text, arguments: typeArguments, text, nullable: false };
  }

  /** Binds a declaration's type parameters to arguments, or to their defaults. */
  contextOf(
    outer: TypeContext,
    declared: Ast.TSTypeParameterDeclaration | null | undefined,
    typeArguments: readonly TypeInfo[],
  ): TypeContext {
    const parameters = new Map(outer.parameters);
    const context = { ...outer, parameters };
    declared?.params.forEach(({ name, default: fallback }, position) => {
      parameters.set(name.name, typeArguments[position] ?? (fallback ? this.read(fallback, context) : UNKNOWN));
    });
    return context;
  }

  namedType(declaration: Declaration): NamedType {
    const { module, name, node } = declaration;
    let type = this.named.get(node);
    if (type === undefined) {
      const isClass = node.type === 'ClassDeclaration' || node.type === 'ClassExpression';
      type = {
        kind: isClass ? 'class' : 'interface',
        key: `${module.file}#${name}${module.outer === undefined ? '' : `@${node.start}`}`,
        name: this.names.nameOf(declaration),
        shortName: name,
        reference: isClass ? this.names.referenceOf(declaration) : undefined,
        arguments: [],
        text: name,
        nullable: false,
      };
      this.named.set(node, type);
      this.declarations.set(type.key, declaration);
    }
    return type;
  }

  ofDeclaration(declaration: Declaration, typeArguments: readonly TypeInfo[], from?: TypeContext): TypeInfo {
    const { module, name, node } = declaration;
    if (node.type === 'TSEnumDeclaration') {
      return enumOf(enumValuesOf(node), name);
    }
    if (node.type === 'TSTypeAliasDeclaration' && !from?.aliases?.includes(node)) {
      const outer = { module, parameters: new Map(), aliases: [...(from?.aliases ?? []), node] };
      const target = this.read(node.typeAnnotation, this.contextOf(outer, node.typeParameters, typeArguments));
      if (isNamedType(target) || !['unknown', 'object', 'function'].includes(target.kind)) {
        return target;
      }
    }
    return { ...this.namedType(declaration), arguments: typeArguments };
  }

  private readArguments(list: Ast.TSTypeParameterInstantiation | null | undefined, context: TypeContext): TypeInfo[] {
    return list?.params.map((argument) => this.read(argument, context)) ?? [];
  }

  private readUnion(node: Ast.TSUnionType, context: TypeContext, text: string): TypeInfo {
    const present = node.types.filter(({ type }) => type !== 'TSNullKeyword' && type !== 'TSUndefinedKeyword');
    const members = present.map((member) => this.read(member, context));
    const nullable = present.length < node.types.length || members.some((member) => member.nullable);
    if (members.length > 0 && members.every((member) => member.kind === 'enum')) {
      return { kind: 'enum', values: members.flatMap((member) => member.values), text, nullable };
    }
    if (members.length <= 1 || members.every((member) => member.kind === 'boolean')) {
      return { ...(members[0] ?? UNKNOWN), text, nullable };
    }
    return { kind: 'union', members, text, nullable };
  }
}
