import type { GivenOptions } from 'partita/form';
import { Assert } from 'partita/validator';
import { AccountAddress } from '../Model/AccountAddress.ts';

/** Labels name their domain field by field, so that the fields of an application's extension keep its own. */
export const EMAIL = {
  label: 'field.email',
  translation_domain: 'UserBundle',
  attr: { autocomplete: 'email', maxlength: 180 },
} satisfies GivenOptions;

/** An address that is not written to an entity, whose constraints would have checked it. */
export const UNMAPPED_EMAIL = {
  ...EMAIL,
  mapped: false,
  constraints: [Assert.NotBlank(), AccountAddress, Assert.Length({ max: 180 })],
} satisfies GivenOptions;

export const CURRENT_PASSWORD = {
  label: 'field.current_password',
  translation_domain: 'UserBundle',
  mapped: false,
  attr: { autocomplete: 'current-password' },
} satisfies GivenOptions;
