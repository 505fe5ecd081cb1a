import type { ClassMapping } from '../definition/ClassMapping.ts';
import type { ClassTarget } from '../definition/propertyOptions.ts';
import type { SourceLocation } from '../../support/index.ts';

/** What a driver finds for one class, without what the class inherits. */
export interface DeclaredClass {
  readonly mapping: ClassMapping;
  /** They apply once the mapped superclasses are merged in. */
  readonly overrides: Array<{ readonly name: string; readonly options: object; readonly location: SourceLocation }>;
  /** What an extension adds to, when that is not the class itself. */
  readonly extended?: ClassTarget | undefined;
}
