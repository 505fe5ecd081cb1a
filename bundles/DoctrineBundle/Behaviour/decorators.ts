import { MappingExtension, OneToMany } from 'partita/mapping';
import type { AttributeDecorator } from 'partita/reflection';

/** When a stamp is set: on insert, on insert and every update, or when a property changes, to `value` if that is given. */
export type StampSettings =
  | { readonly on: 'create' | 'update' }
  | { readonly on: 'change'; readonly field: string; readonly value?: string | number | boolean };

export interface SlugSettings {
  /** The fields that it is made from. */
  readonly fields: readonly string[];
  /** Whether it follows changes to them. By default it does not, so that URLs last. */
  readonly updatable?: boolean;
  /** Whether a number is added to a slug that is taken. The default is true. */
  readonly unique?: boolean;
  /** Fields and to-one associations within which it is unique. */
  readonly scope?: readonly string[];
  readonly separator?: string;
  /** A regular expression for whole slugs that get a number, such as those that other routes would take. */
  readonly reserved?: string;
}

function stamp(name: string, when: 'create' | 'update' | StampSettings): AttributeDecorator {
  return MappingExtension(name, typeof when === 'string' ? { on: when } : { ...when });
}

/** Sets the property to the current time. */
export function Timestampable(when: 'create' | 'update' | StampSettings): AttributeDecorator {
  return stamp('timestampable', when);
}

/** Sets the property, a string or a many-to-one, to the current user. */
export function Blameable(when: 'create' | 'update' | StampSettings): AttributeDecorator {
  return stamp('blameable', when);
}

/** Fills the property with a slug of other fields. */
export function Sluggable(settings: SlugSettings): AttributeDecorator {
  return MappingExtension('sluggable', { ...settings });
}

/** Makes `remove()` set a date, `deletedAt` by default, and hides the entities that have one. */
export function SoftDeletable(settings: { readonly field?: string } = {}): AttributeDecorator {
  return MappingExtension('softDeletable', settings);
}

/** Maps the property `translations`: a collection of a class that extends `Translation`, by locale. */
export function Translatable(): AttributeDecorator {
  return OneToMany({ mappedBy: 'translatable', indexBy: 'locale', cascade: ['all'], orphanRemoval: true });
}
