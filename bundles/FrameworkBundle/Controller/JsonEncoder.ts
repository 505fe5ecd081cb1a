import type { Serializer } from 'partita/serializer';
import type { MaybePromise } from 'partita/support';

type Context = Readonly<Record<string, unknown>>;

/** Writes what controllers answer as JSON. It is the service `json_encoder`. */
export interface JsonEncoderInterface {
  /** For `this.json()`. */
  encode(data: unknown, context?: Context): string;
  /** For what an action returns, where there is time to load what is missing. */
  encodeAsync(data: unknown, context?: Context): MaybePromise<string>;
}

export class JsonEncoder implements JsonEncoderInterface {
  constructor(private readonly serializer: Serializer) {}

  encode(data: unknown, context?: Context): string {
    return this.serializer.serialize(data, context);
  }

  encodeAsync(data: unknown, context?: Context): MaybePromise<string> {
    return this.serializer.serializeAsync(data, context);
  }
}
