import type * as Ast from 'oxc-parser';
import type { MethodInfo, ParameterInfo, PropertyInfo } from '../ClassInfo.ts';
import type { TypeInfo } from '../TypeInfo.ts';
import { literalOf } from './literals.ts';
import { type TypeContext, type TypeReader, UNKNOWN } from './TypeReader.ts';

export interface Members {
  constructorParameters: readonly ParameterInfo[];
  readonly methods: Map<string, MethodInfo>;
  readonly staticMethods: Map<string, MethodInfo>;
  readonly properties: Map<string, PropertyInfo>;
}

type MemberNode = Exclude<Ast.ClassElement | Ast.TSSignature, { type: 'StaticBlock' }>;
type Signature = Pick<Ast.Function, 'params' | 'returnType' | 'typeParameters'> & { async?: boolean };
type Common = Pick<PropertyInfo, 'name' | 'visibility' | 'static' | 'declaredBy' | 'location'>;

/** Reading a type parses the files behind it, so a member's types are read only when they are asked for. */
function once<T extends object>(read: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= read());
}

function isPromise(type: TypeInfo): boolean {
  return type.kind === 'union'
    ? type.members.some(isPromise)
    : type.kind === 'global' && type.name.startsWith('Promise');
}

/** Reads the members that one class or interface declares, on top of those that it inherits. */
export class MemberReader {
  constructor(
    private readonly types: TypeReader,
    private readonly context: TypeContext,
    private readonly declaredBy: string,
    private readonly members: Members,
  ) {}

  read(node: MemberNode): void {
    if (!('key' in node) || node.computed || node.key.type === 'PrivateIdentifier') {
      return;
    }
    const common: Common = {
      name: node.key.type === 'Identifier' ? node.key.name : String(literalOf(node.key)),
      visibility: node.accessibility ?? 'public',
      static: node.static,
      declaredBy: this.declaredBy,
      location: this.context.module.locate(node.key),
    };
    if ('kind' in node) {
      this.readCallable(node.kind, node.type === 'TSMethodSignature' ? node : node.value, common);
    } else if (!node.static) {
      const type = (): TypeInfo => this.typeOf(node.typeAnnotation, 'value' in node ? node.value : null, this.context);
      this.addProperty(common, type, { optional: node.optional ?? false, readonly: node.readonly ?? false });
    }
  }

  private readCallable(kind: string, signature: Signature, common: Common): void {
    const context = once(() => this.types.contextOf(this.context, signature.typeParameters, []));
    const nodes = signature.params.filter((node) => node.type !== 'Identifier' || node.name !== 'this');
    const parameters = once(() => nodes.map((node) => this.readParameter(node, context())));
    const returnType = once(() => this.typeOf(signature.returnType, null, context()));
    if (kind === 'constructor') {
      this.members.constructorParameters = parameters();
      nodes.forEach((node, position) => {
        if (node.type === 'TSParameterProperty') {
          const { name, type, location } = parameters()[position]!;
          const optional = node.parameter.optional ?? false;
          const visibility = node.accessibility ?? 'public';
          this.addProperty({ ...common, name, location, visibility }, () => type, {
            optional,
            readonly: node.readonly,
          });
        }
      });
    } else if (kind === 'method') {
      (common.static ? this.members.staticMethods : this.members.methods).set(common.name, {
        ...common,
        get parameters() {
          return parameters();
        },
        get returnType() {
          return returnType();
        },
        get async() {
          return signature.async === true || isPromise(returnType());
        },
      });
    } else if (!common.static) {
      const twin = this.members.properties.get(common.name);
      const isPaired = twin?.declaredBy === this.declaredBy;
      const type = (): TypeInfo =>
        kind === 'get' ? returnType() : isPaired ? twin.type : (parameters()[0]?.type ?? UNKNOWN);
      this.addProperty(common, type, { optional: false, readonly: kind === 'get' && !isPaired, accessor: true });
    }
  }

  private readParameter(node: Ast.ParamPattern, context: TypeContext): ParameterInfo {
    const pattern = node.type === 'TSParameterProperty' ? node.parameter : node;
    const hasDefault = pattern.type === 'AssignmentPattern';
    const rest = pattern.type === 'RestElement';
    const annotated = hasDefault ? pattern.left : pattern;
    const target = rest ? pattern.argument : annotated;
    return {
      name: target.type === 'Identifier' ? target.name : '',
      type: this.typeOf(annotated.typeAnnotation, hasDefault ? pattern.right : null, context),
      optional: hasDefault || rest || annotated.optional === true,
      rest,
      location: context.module.locate(target),
    };
  }

  private typeOf(
    annotation: Ast.TSTypeAnnotation | null | undefined,
    initialValue: Ast.Expression | null,
    context: TypeContext,
  ): TypeInfo {
    return annotation ? this.types.read(annotation.typeAnnotation, context) : this.types.infer(initialValue, context);
  }

  private addProperty(
    common: Common,
    readType: () => TypeInfo,
    flags: { optional: boolean; readonly: boolean; accessor?: boolean },
  ): void {
    const type = once((): TypeInfo => (flags.optional ? { ...readType(), nullable: true } : readType()));
    this.members.properties.set(common.name, {
      ...common,
      accessor: false,
      ...flags,
      get type() {
        return type();
      },
    });
  }
}
