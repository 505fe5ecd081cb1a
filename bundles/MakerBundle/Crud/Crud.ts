import type { ClassMetadata, MetadataRegistry } from 'partita/mapping';
import type { Place } from '../Project.ts';

/** What the controller and the templates of one entity agree on. */
export interface Crud {
  readonly entity: Place;
  readonly metadata: ClassMetadata;
  readonly registry: MetadataRegistry;
  /** The argument name that autowires the entity's manager. */
  readonly manager: string;
  readonly controller: Place;
  /** Undefined when the pages only show. */
  readonly form: Place | undefined;
  readonly role: string | undefined;
  /** `/books`, and `book` before `_index`. */
  readonly path: string;
  readonly route: string;
  /** The variables for one entity and for a page of them. */
  readonly one: string;
  readonly many: string;
  /** Each placeholder of the id, and the path of properties to its value. */
  readonly id: ReadonlyArray<readonly [placeholder: string, path: string]>;
}

/** `{ id: book.id }`, which reads the same in TypeScript and in Twig. */
export function routeParameters({ id, one }: Crud): string {
  return `{ ${id.map(([placeholder, path]) => `${placeholder}: ${one}.${path}`).join(', ')} }`;
}
