import { defineAttribute } from '../reflection/index.ts';
import type { SerializeOptions } from './options.ts';

/** Always shows a field, accessor or method. An entity's field can then be read from JSON only with `writable`. */
export const Expose = defineAttribute((options: { readonly writable?: boolean } = {}) => options);

/** Shows a field, and lets it be set, only when one of these groups is asked for. */
export const Groups = defineAttribute((...groups: Array<string | readonly string[]>) => groups.flat());

/** Never shows or sets a field, whatever a parent class says. */
export const Ignore = defineAttribute(() => true);

/** The field's name in JSON. It does not opt an entity's field in. */
export const SerializedName = defineAttribute((name: string) => name);

/** How often a property is followed along one branch, as in a tree. Below that it is left out. */
export const MaxDepth = defineAttribute((depth: number) => depth);

/** On an action or its controller: how what it returns is written, and the status of the response. */
export const Serialize = defineAttribute((options: SerializeOptions & { readonly status?: number } = {}) => options);
