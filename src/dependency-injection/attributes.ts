import { defineAttribute } from '../reflection/index.ts';
import type { Decoration, TagAttributes } from './Definition.ts';
import type { ServiceId } from './values.ts';

export interface AutoconfigureOptions {
  tags?: ReadonlyArray<string | ({ name: string } & TagAttributes)>;
  public?: boolean;
  shared?: boolean;
  lazy?: boolean;
}

/** Sets one argument as YAML would: `'%kernel.debug%'`, `'@mailer'`, `'@=...'`, or `taggedIterator('app.rule')`. */
export const Autowire = defineAttribute((value: unknown): unknown => value);

/** Sets a class's tags and flags, and those of its subclasses. */
export const Autoconfigure = defineAttribute((options: AutoconfigureOptions): AutoconfigureOptions => options);

/** Puts the class in the place of another service, which it gets as an argument. */
export const AsDecorator = defineAttribute((id: ServiceId, options: Omit<Decoration, 'id'> = {}): Decoration => ({
  id,
  ...options,
}));

/** Keeps a class in a registered folder from becoming a service. */
export const Exclude = defineAttribute((): true => true);
