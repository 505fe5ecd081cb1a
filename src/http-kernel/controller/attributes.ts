import { defineAttribute } from '../../reflection/index.ts';

/** Fills an argument from the query string, converted to its type. A missing or bad value is a 400. */
export const MapQueryParameter = defineAttribute((name?: string) => ({ name }));

/** Fills an argument from a route parameter of another name, or from an attribute that a listener sets. */
export const MapAttribute = defineAttribute((name?: string) => ({ name }));
