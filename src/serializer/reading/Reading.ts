import type { Class } from '../../reflection/index.ts';
import type { Path } from '../SerializerError.ts';

/** Something in the data that does not fit the class. */
export interface DataProblem {
  /** In the names that the data uses. */
  readonly path: Path;
  readonly code: 'invalid_type' | 'no_such_choice' | 'missing_field' | 'no_such_field';
  /** The message, with `{{ placeholders }}`. It is also its id in the `validators` domain. */
  readonly template: string;
  readonly parameters?: Readonly<Record<string, string>>;
  readonly value: unknown;
  /** The property, when the value was meant for one. */
  readonly field?: { readonly owner: Class; readonly name: string };
}

/** The state of one deserialization. */
export interface Reading {
  readonly groups: readonly string[];
  readonly fromText: boolean;
  readonly allowExtraFields: boolean;
  readonly problems: DataProblem[];
  /** What each union made of each object, so that nested unions do not multiply the work. */
  readonly attempts: Map<object, Map<Reader, { value: unknown; problems: DataProblem[] }>>;
  /** Changes to existing objects, which are made once all the data is known to fit. */
  readonly changes: Array<() => void>;
}

/** Converts data to one type. Where it does not fit, it adds a problem and gives undefined. */
export type Reader = (data: unknown, path: Path, reading: Reading, into?: unknown) => unknown;

export const TEMPLATES = {
  type: 'Expected a value of type {{ type }}.',
  number: 'Enter a number.',
  integer: 'Enter a whole number.',
  date: 'Enter a valid date.',
  choice: 'Choose one of the allowed values.',
  invalid: 'This value is not allowed.',
  missing: 'This field is required.',
  extra: 'There is no such field.',
} as const;

export function wrongType(type: string, value: unknown, path: Path, { problems }: Reading): undefined {
  problems.push({ path, code: 'invalid_type', template: TEMPLATES.type, parameters: { type }, value });
  return undefined;
}
