import { PartitaError } from '../../support/index.ts';
import type { TranslationParameters } from '../../translation/index.ts';

/** Refuses a field's input. The visitor sees `invalidMessage`, or else the field's `invalid_message`; never `message`. */
export class TransformationFailedError extends PartitaError<'transformation_failed'> {
  constructor(
    message: string,
    readonly invalidMessage?: string,
    readonly parameters: TranslationParameters = {},
  ) {
    super('transformation_failed', message);
  }
}

export function refuse(message: string, invalidMessage?: string, parameters?: TranslationParameters): never {
  throw new TransformationFailedError(message, invalidMessage, parameters);
}
