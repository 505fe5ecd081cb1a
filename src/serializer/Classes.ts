import type { Class } from '../reflection/index.ts';
import { ClassFields, type Naming } from './ClassFields.ts';
import type { NormalizerInterface } from './options.ts';

export interface KnownClass {
  readonly fields: ClassFields;
  readonly normalizer: NormalizerInterface | undefined;
  readonly denormalizer: NormalizerInterface | undefined;
}

/** What one serializer knows about each class that it has met. */
export class Classes {
  private readonly known = new WeakMap<Class, KnownClass>();

  constructor(
    private readonly normalizers: readonly NormalizerInterface[],
    readonly naming: Naming,
  ) {}

  get(target: Class): KnownClass {
    let known = this.known.get(target);
    if (known === undefined) {
      const supporting = this.normalizers.filter((normalizer) => normalizer.supports(target));
      known = {
        fields: new ClassFields(target, this.naming),
        normalizer: supporting.find((candidate) => candidate.normalize !== undefined),
        denormalizer: supporting.find((candidate) => candidate.denormalize !== undefined),
      };
      this.known.set(target, known);
    }
    return known;
  }

  of(object: object): KnownClass {
    return this.get(((Object.getPrototypeOf(object) as object | null)?.constructor ?? Object) as Class);
  }
}
