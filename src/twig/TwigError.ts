import { ExpressionError } from '../expression-language/index.ts';
import { messageOf, PartitaError } from '../support/index.ts';

export type TwigErrorCode = 'syntax' | 'runtime' | 'loader';

/** What errors need to know of a template. */
export interface TemplateOrigin {
  readonly name: string;
  readonly file?: string | undefined;
}

/** A template that cannot be found, read or rendered. `cause` holds what application code threw. */
export class TwigError extends PartitaError<TwigErrorCode> {}

/** An error at a line of a template. */
export function errorAt(origin: TemplateOrigin, line: number, code: TwigErrorCode, message: string): TwigError {
  return new TwigError(code, message, { location: { file: origin.file ?? origin.name, line } });
}

/** Fails at run time. The template that is rendering adds its name and line. */
export function refuse(message: string): never {
  throw new TwigError('runtime', message);
}

/** Gives an error the place where it surfaced, unless it has one in a template already. */
export function locate(error: unknown, origin: TemplateOrigin, line: number): TwigError {
  if (error instanceof TwigError && error.location !== undefined) {
    return error;
  }
  if (error instanceof TwigError || error instanceof ExpressionError) {
    return errorAt(origin, line, error instanceof TwigError ? error.code : 'runtime', error.message);
  }
  const isOverflow = error instanceof RangeError && error.message.includes('call stack');
  const message = isOverflow ? 'Something here calls itself without end, or its data is circular.' : messageOf(error);
  return new TwigError('runtime', message, { location: { file: origin.file ?? origin.name, line }, cause: error });
}
