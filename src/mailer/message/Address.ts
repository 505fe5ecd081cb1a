import { invalidEmail } from '../MailerError.ts';

export interface Address {
  readonly address: string;
  readonly name: string;
}

/** One mailbox: `ann@example.com`, `Ann <ann@example.com>` or an object. A string is never a list. */
export type AddressLike = string | { readonly address: string; readonly name?: string | null | undefined };

const ATOM = /^[\p{L}\p{M}\p{N}!#$%&'*+/=?^_`{|}~-]+$/u;
const LABEL = /^[\p{L}\p{M}\p{N}_-]+$/u;
const MAX_LENGTH = 254;

/** Text for a header: line breaks and other control characters become spaces. */
export function toOneLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp} ]+/gu, ' ').trim();
}

function isAddress(address: unknown): address is string {
  if (typeof address !== 'string' || address.length > MAX_LENGTH) {
    return false;
  }
  const [local = '', domain = '', extra] = address.split('@');
  return (
    extra === undefined &&
    local.split('.').every((atom) => ATOM.test(atom)) &&
    domain.split('.').every((label) => LABEL.test(label))
  );
}

/** The address is what stands in the last brackets, so nothing in the name can take its place. */
function split(text: string): Address {
  const start = text.lastIndexOf('<');
  if (start < 0 || !text.endsWith('>')) {
    return { address: text, name: '' };
  }
  const name = text.slice(0, start).trim();
  return {
    address: text.slice(start + 1, -1),
    name: /^".*"$/s.test(name) ? name.slice(1, -1).replace(/\\(.)/g, '$1') : name,
  };
}

export function parseAddress(given: AddressLike, field: string): Address {
  const { address, name } = typeof given === 'string' ? split(given.trim()) : { ...given };
  if (!isAddress(address)) {
    throw invalidEmail(
      `${JSON.stringify(given)} in "${field}" is not one mail address. ` +
        'Write ann@example.com or { name, address }, and give several as a list.',
    );
  }
  return { address, name: toOneLine(name ?? '') };
}

export function parseAddresses(given: AddressLike | readonly AddressLike[] | undefined, field: string): Address[] {
  return given === undefined ? [] : [given].flat().map((one) => parseAddress(one, field));
}
