import type { MaybePromise, SourceLocation } from '../../support/index.ts';

/** A message that some source asks for. */
export interface UsedMessage {
  readonly id: string;
  /** Undefined when the source works it out at run time. */
  readonly domain: string | undefined;
  readonly location: SourceLocation;
}

/** Finds messages in source files, for `debug:translation` and `translation:extract`. */
export interface MessageExtractorInterface {
  supports(file: string): boolean;
  extract(source: string, file: string): MaybePromise<UsedMessage[]>;
}
