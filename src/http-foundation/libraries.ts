import { createRequire } from 'node:module';
import type Busboy from 'busboy';
import type * as MimeTypes from 'mime-types';
import type Negotiator from 'negotiator';
import type ProxyAddress from 'proxy-addr';

const require = createRequire(import.meta.url);

function onFirstUse<T>(name: string): () => T {
  let library: T | undefined;
  return () => (library ??= require(name) as T);
}

// Many applications need none of these, and loading them would lengthen every boot.
export const busboy = onFirstUse<typeof Busboy>('busboy');
export const mimeTypes = onFirstUse<typeof MimeTypes>('mime-types');
export const negotiator = onFirstUse<typeof Negotiator>('negotiator');
export const proxyAddress = onFirstUse<typeof ProxyAddress>('proxy-addr');
