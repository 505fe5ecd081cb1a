import { fileURLToPath } from 'node:url';
import { inspect } from 'node:util';
import { readText } from '../../config/index.ts';
import { PartitaError, type SourceLocation } from '../../support/index.ts';

export interface Frame extends SourceLocation {
  readonly callee: string;
  /** Whether it is in the application, and not in Node or a package. */
  readonly isOwn: boolean;
}

/** An error as the debug page shows it. */
export interface ErrorDescription {
  readonly name: string;
  readonly message: string;
  readonly frames: readonly Frame[];
  /** The lines around the place that is most likely at fault. */
  readonly excerpt?:
    | { readonly location: SourceLocation; readonly lines: ReadonlyArray<readonly [number, string]> }
    | undefined;
}

const FRAME = /^\s+at (?:async )?(?:(.*?) \()?(.+?):(\d+):(\d+)\)?$/;
const FRAMEWORK = fileURLToPath(new URL('../../', import.meta.url));
const CONTEXT_LINES = 5;
const MAX_CAUSES = 8;

function framesOf({ stack = '', message }: Error): Frame[] {
  // A message can hold anything, lines that look like frames too.
  const start = stack.indexOf(message);
  const lines = stack.slice(start === -1 ? 0 : start + message.length).split('\n');
  return lines.flatMap((text) => {
    const [, callee = '', place, line, column] = FRAME.exec(text) ?? [];
    const file = place?.startsWith('file:') ? fileURLToPath(place) : place;
    const isOwn =
      file !== undefined && !file.startsWith('node:') && !file.includes('node_modules') && !file.startsWith(FRAMEWORK);
    return file === undefined ? [] : [{ callee, file, line: Number(line), column: Number(column), isOwn }];
  });
}

function excerptAt(location: SourceLocation | undefined): ErrorDescription['excerpt'] {
  if (location?.line === undefined) {
    return undefined;
  }
  const first = Math.max(location.line - CONTEXT_LINES, 1);
  try {
    const lines = readText(location.file)
      .split('\n')
      .slice(first - 1, location.line + CONTEXT_LINES);
    return { location, lines: lines.map((text, offset) => [first + offset, text]) };
  } catch {
    return undefined;
  }
}

/** An error and its causes, outermost first. */
export function describeError(thrown: unknown, depth = 0): ErrorDescription[] {
  if (!(thrown instanceof Error)) {
    return [{ name: 'Thrown value', message: inspect(thrown), frames: [] }];
  }
  const frames = framesOf(thrown);
  const excerpt =
    excerptAt(thrown instanceof PartitaError ? thrown.location : undefined) ??
    excerptAt(frames.find(({ isOwn }) => isOwn));
  const causes = thrown.cause === undefined || depth >= MAX_CAUSES ? [] : describeError(thrown.cause, depth + 1);
  return [{ name: thrown.name, message: thrown.message, frames, excerpt }, ...causes];
}
