import { formatLocation, type SourceLocation } from './SourceLocation.ts';

export interface PartitaErrorOptions extends ErrorOptions {
  /** Where the culprit is written. It is put before the message, unless the message names it already. */
  location?: SourceLocation | undefined;
}

/** An error whose message names the culprit, the place and the fix. `code` is stable; the wording is not. */
export class PartitaError<Code extends string = string> extends Error {
  readonly code: Code;
  readonly location: SourceLocation | undefined;

  constructor(code: Code, message: string, options: PartitaErrorOptions = {}) {
    const place = options.location && formatLocation(options.location);
    super(
      place === undefined || message.split('\n', 1)[0]!.includes(place) ? message : `${place}: ${message}`,
      options,
    );
    this.name = new.target.name;
    this.code = code;
    this.location = options.location;
  }
}

/** The message of anything that can be thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
