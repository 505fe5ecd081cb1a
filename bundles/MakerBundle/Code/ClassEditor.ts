import type { Class, ClassElement } from 'oxc-parser';
import { MakerError } from '../MakerError.ts';
import { declarationOf, type Module } from './Module.ts';

function nameOf(member: ClassElement): string | undefined {
  if (!('key' in member) || member.static || member.key.type === 'PrivateIdentifier') {
    return undefined;
  }
  return 'value' in member.key
    ? String(member.key.value)
    : member.key.type === 'Identifier'
      ? member.key.name
      : undefined;
}

/** Adds to a class, and leaves what is there as it is. */
export class ClassEditor {
  constructor(
    readonly module: Module,
    readonly name: string,
  ) {}

  /** The names of its own members, with the properties that its constructor declares. */
  get memberNames(): string[] {
    return this.node.body.body.flatMap((member) => {
      const parameters = member.type === 'MethodDefinition' ? member.value.params : [];
      const declared = parameters.flatMap((one) => (one.type === 'TSParameterProperty' ? [one.parameter] : []));
      const names = declared.map((one) => (one.type === 'AssignmentPattern' ? one.left : one));
      return [nameOf(member) ?? [], names.flatMap((one) => ('name' in one ? [one.name] : []))].flat();
    });
  }

  /** The source of each member, with its decorators. */
  get members(): string[] {
    return this.node.body.body.map((member) => this.module.textOf(member));
  }

  /** Whether the class has a decorator, under any name, from `partita/mapping`. */
  get isDecorated(): boolean {
    const mapping = this.module.statements
      .flatMap((node) => (node.type === 'ImportDeclaration' && node.source.value === 'partita/mapping' ? [node] : []))
      .flatMap(({ specifiers }) => specifiers.map(({ local }) => local.name));
    return this.node.decorators.some((node) => mapping.includes(/[^@(.]+/.exec(this.module.textOf(node))![0]));
  }

  get node(): Class {
    const classes = this.module.statements
      .map(declarationOf)
      .filter((node): node is Class => node.type === 'ClassDeclaration');
    const found = classes.find(({ id }) => id?.name === this.name);
    if (found === undefined) {
      const location = { file: this.module.file.path };
      throw new MakerError('cannot_edit', `The file declares no class ${this.name}. Add it, or move the file.`, {
        location,
      });
    }
    return found;
  }

  /** Puts a property after the last one. */
  addProperty(lines: readonly string[]): void {
    const properties = this.node.body.body.filter((member) => member.type === 'PropertyDefinition');
    const [before, last] = [properties.at(-2), properties.at(-1)];
    const gap = before && last ? this.module.textOf({ start: before.end, end: last.start }) : '';
    const isTall = (member: ClassElement | undefined): boolean => !!member && /[\r\n]/.test(this.module.textOf(member));
    const isAiry = isTall(last) || (/\n\s*\n/.test(gap) && !isTall(before));
    this.addMember(lines, last, isAiry || lines.length > 1);
  }

  addMethod(lines: readonly string[]): void {
    this.addMember(lines, this.node.body.body.at(-1), true);
  }

  /** Makes it extend another class, in place of the one that it may extend now. */
  setParent(name: string, from: string): void {
    const parent = this.module.use(name, from);
    const { id, typeParameters, superClass, superTypeArguments, body } = this.node;
    if (superClass !== null) {
      const old = this.module.textOf(superClass);
      if (old !== parent) {
        this.module.file.replace(superClass.start, (superTypeArguments ?? superClass).end, parent);
        this.module.dropIfUnused(old);
      }
    } else if (body.body.some((member) => 'kind' in member && member.kind === 'constructor')) {
      const problem = `${this.name} has a constructor. Add "extends ${name}" and the call of super() yourself.`;
      throw new MakerError('cannot_edit', problem, { location: { file: this.module.file.path } });
    } else {
      this.module.file.insert((typeParameters ?? id!).end, ` extends ${parent}`);
    }
  }

  addInterface(name: string, from: string): void {
    const local = this.module.useType(name, from);
    const { id, typeParameters, superClass, superTypeArguments, implements: interfaces = [] } = this.node;
    if (!interfaces.some(({ expression }) => this.module.textOf(expression) === local)) {
      const { end } = interfaces.at(-1) ?? superTypeArguments ?? superClass ?? typeParameters ?? id!;
      this.module.file.insert(end, interfaces.length > 0 ? `, ${local}` : ` implements ${local}`);
    }
  }

  private addMember(lines: readonly string[], previous: ClassElement | undefined, isApart: boolean): void {
    const { file } = this.module;
    const { body } = this.node;
    const step = file.indentation('  ');
    const text = lines.map((line) => line && step + line.replace(/^( {2})+/, (all) => step.repeat(all.length / 2)));
    const offset = this.module.afterComment(previous?.end ?? body.start + 1);
    const endsLine = /[\r\n]/.test(file.text[offset] ?? '');
    const before = previous !== undefined && isApart ? '\n\n' : '\n';
    const after = !endsLine || (previous === undefined && body.body.length > 0) ? '\n' : '';
    file.insert(offset, before + text.join('\n') + after);
  }
}
