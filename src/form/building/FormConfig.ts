import type { DataMapperInterface } from '../data/DataMapperInterface.ts';
import type { DataTransformerInterface } from '../data/DataTransformerInterface.ts';
import { FormError } from '../FormError.ts';
import type { FormEventName, FormListener } from '../FormEvents.ts';
import type { DataClass, FormOptions } from '../FormOptions.ts';
import type { TypeClass } from './AbstractType.ts';
import type { FormEnvironment } from './FormEnvironment.ts';
import type { Guess } from './TypeGuesserInterface.ts';
import type { ResolvedType } from './TypeRegistry.ts';

export type Edit = (config: FormConfig) => void;

/** A field that is asked for and not built yet, since its type may have to wait for something. */
export interface Blueprint {
  readonly name: string;
  readonly type: TypeClass | undefined;
  readonly options: Readonly<Record<string, unknown>>;
  /** Changes to make after the type has built it. */
  readonly edits: Edit[];
}

export function isValidName(name: string): boolean {
  return /^[\p{L}\p{N}_$][\p{L}\p{N}_$:-]*$/u.test(name) && name !== '__proto__';
}

export function blueprintOf(name: string, type: TypeClass | null | undefined, options: object = {}): Blueprint {
  if (!isValidName(name)) {
    const advice = name.includes('.') ? ' For a nested property, use the option "property_path".' : '';
    throw new FormError(
      'invalid_name',
      `"${name}" cannot name a field. Use letters, digits, "_", "-" and ":".${advice}`,
    );
  }
  return { name, type: type ?? undefined, options: options as Blueprint['options'], edits: [] };
}

/** What the types of a form have built. */
export class FormConfig {
  readonly children = new Map<string, Blueprint>();
  /** From the data to the widget. */
  readonly modelTransformers: DataTransformerInterface[] = [];
  readonly viewTransformers: DataTransformerInterface[] = [];
  readonly listeners = new Map<FormEventName, Array<{ listener: FormListener; priority: number }>>();
  readonly attributes = new Map<string, unknown>();
  mapper: DataMapperInterface | undefined;
  /** Kinds of field that read their input in a way of their own. */
  kind: 'button' | 'checkbox' | 'file' | undefined;
  limits: Guess['limits'];
  /** The class whose properties its fields are guessed from. */
  dataClass: DataClass | undefined;

  constructor(
    readonly name: string,
    readonly type: ResolvedType,
    readonly options: FormOptions & Record<string, unknown>,
    /** How errors name it. */
    readonly title: string,
    readonly environment: FormEnvironment,
    /** One for all the fields of a form, for what they would otherwise each load. */
    readonly shared: Map<unknown, unknown>,
  ) {}
}
