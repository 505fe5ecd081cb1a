import type { Class, ClassInfo } from '../../reflection/index.ts';
import { formatLocation } from '../../support/index.ts';
import type { DeclaredClass } from '../drivers/DeclaredClass.ts';
import { decoratedTypeOf, readDecorators } from '../drivers/readDecorators.ts';
import type { ClassFinder } from './ClassFinder.ts';

/** The declared classes. A decorated superclass or embeddable outside the mapped folders is read when it is met. */
export class Catalogue {
  readonly extensions: DeclaredClass[] = [];
  private readonly declared = new Map<Class, DeclaredClass>();

  constructor(
    found: readonly DeclaredClass[],
    private readonly classes: ClassFinder,
  ) {
    for (const declared of found) {
      this.add(declared);
    }
  }

  get all(): DeclaredClass[] {
    return [...this.declared.values()];
  }

  /** The mapped classes that a class extends, topmost first. */
  ancestorsOf({ mapping }: DeclaredClass): DeclaredClass[] {
    const ancestors: DeclaredClass[] = [];
    for (
      let at = Object.getPrototypeOf(mapping.target) as Class;
      at.prototype;
      at = Object.getPrototypeOf(at) as Class
    ) {
      const declared = this.get(at, () => this.classes.find(at, mapping));
      if (declared !== undefined) {
        ancestors.unshift(declared);
      }
    }
    return ancestors;
  }

  async find(info: ClassInfo): Promise<DeclaredClass | undefined> {
    return info.kind === 'class' ? this.get(await this.classes.load(info, info.location), () => info) : undefined;
  }

  private get(target: Class, reflect: () => ClassInfo): DeclaredClass | undefined {
    if (!this.declared.has(target) && decoratedTypeOf(target) !== undefined) {
      this.add(readDecorators(reflect(), target, this.classes)!);
    }
    return this.declared.get(target);
  }

  private add(declared: DeclaredClass): void {
    const { mapping } = declared;
    this.classes.remember(mapping.info);
    if (mapping.type === 'extension') {
      this.extensions.push(declared);
      return;
    }
    const first = this.declared.get(mapping.target!)?.mapping.location;
    if (first !== undefined && formatLocation(first) !== formatLocation(mapping.location)) {
      throw mapping.error(
        `it is mapped already, at ${formatLocation(first)}. Keep one mapping; to add to it, use "type: extension".`,
      );
    }
    this.declared.set(mapping.target!, declared);
  }
}
