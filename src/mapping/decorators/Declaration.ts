import { type Attribute, defineAttribute } from '../../reflection/index.ts';
import type { MappingType } from '../definition/classOptions.ts';
import type { PropertyMapping } from '../definition/PropertyMapping.ts';
import type { ClassTarget } from '../definition/propertyOptions.ts';
import type { LifecycleEvent } from '../metadata/ClassMetadata.ts';

/** What one decorator says. `options` has the keys of a mapping file, and is checked by the driver. */
export interface Statement {
  /** Where it may stand; undefined for a class or a property. */
  readonly on?: 'class' | 'property' | 'method';
  readonly options?: object;
  readonly type?: MappingType;
  readonly kind?: PropertyMapping['kind'];
  readonly extended?: ClassTarget;
  readonly index?: 'index' | 'unique';
  readonly joinColumn?: 'own' | 'inverse';
  readonly overrides?: Readonly<Record<string, object>>;
  readonly listeners?: readonly ClassTarget[];
  readonly event?: LifecycleEvent;
}

/** The value that every mapping decorator records. */
export class Declaration {
  constructor(
    readonly decorator: string,
    readonly statement: Statement,
  ) {}
}

export function mappingDecorator<Parameters extends unknown[]>(
  name: string,
  describe: (...parameters: Parameters) => Statement,
): Attribute<unknown, Parameters> {
  return defineAttribute((...parameters: Parameters): unknown => new Declaration(name, describe(...parameters)));
}
