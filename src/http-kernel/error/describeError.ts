import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inspect } from 'node:util';
import { readText } from '../../config/index.ts';
import { PartitaError, type SourceLocation } from '../../support/index.ts';

/** The lines around a place, each with its number. */
export interface Excerpt {
  readonly location: SourceLocation;
  readonly lines: ReadonlyArray<readonly [number, string]>;
}

export interface Frame extends SourceLocation {
  readonly callee: string;
  /** Whether it is in the application, and not in Node or a package. */
  readonly isOwn: boolean;
  /** For the first few frames in the application. */
  readonly excerpt?: Excerpt | undefined;
}

/** An error as the debug page shows it. */
export interface ErrorDescription {
  readonly name: string;
  readonly message: string;
  readonly code?: string | undefined;
  readonly frames: readonly Frame[];
  /** The lines around the place that is most likely at fault. */
  readonly excerpt?: Excerpt | undefined;
}

const FRAME = /^\s+at (?:async )?(?:(.*?) \()?(.+?):(\d+):(\d+)\)?$/;
const PACKAGE = fileURLToPath(new URL('../../../', import.meta.url));
/** The framework's own folders, for when it is a checkout or a link and so not below node_modules. */
const FRAMEWORK = /^(?:src|bundles[\\/](?:Framework|Twig|Doctrine|Security|WebProfiler)Bundle)[\\/]/;
const CONTEXT_LINES = 5;
const MAX_CAUSES = 8;
const MAX_EXCERPTS = 6;

function isLibrary(file: string): boolean {
  return file.includes('node_modules') || (file.startsWith(PACKAGE) && FRAMEWORK.test(file.slice(PACKAGE.length)));
}

function framesOf({ stack = '', message }: Error): Frame[] {
  // A message can hold anything, lines that look like frames too.
  const start = stack.indexOf(message);
  const lines = stack.slice(start === -1 ? 0 : start + message.length).split('\n');
  return lines.flatMap((text) => {
    const [, callee = '', place, line, column] = FRAME.exec(text) ?? [];
    const file = place?.startsWith('file:') ? fileURLToPath(place) : place;
    const isOwn = file !== undefined && isAbsolute(file) && !isLibrary(file);
    return file === undefined ? [] : [{ callee, file, line: Number(line), column: Number(column), isOwn }];
  });
}

function excerptAt(location: SourceLocation | undefined): Excerpt | undefined {
  if (location?.line === undefined) {
    return undefined;
  }
  const first = Math.max(location.line - CONTEXT_LINES, 1);
  try {
    const lines = readText(location.file)
      .split(/\r?\n/)
      .slice(first - 1, location.line + CONTEXT_LINES);
    return { location, lines: lines.map((text, offset) => [first + offset, text]) };
  } catch {
    return undefined;
  }
}

function describeOne(thrown: unknown): ErrorDescription {
  if (!(thrown instanceof Error)) {
    return { name: 'Thrown value', message: inspect(thrown), frames: [] };
  }
  let shown = 0;
  const frames = framesOf(thrown).map((frame) =>
    frame.isOwn && shown++ < MAX_EXCERPTS ? { ...frame, excerpt: excerptAt(frame) } : frame,
  );
  const { name, message, code } = thrown as Error & { code?: unknown };
  const excerpt =
    excerptAt(thrown instanceof PartitaError ? thrown.location : undefined) ??
    frames.find((frame) => frame.excerpt)?.excerpt;
  return { name, message, code: typeof code === 'string' ? code : undefined, frames, excerpt };
}

/** An error and its causes, outermost first. The members of an `AggregateError` count as causes. */
export function describeError(thrown: unknown): ErrorDescription[] {
  const chain = new Set([thrown]);
  for (const error of chain) {
    const members = error instanceof AggregateError ? (error.errors as unknown[]) : [];
    for (const cause of error instanceof Error ? [...members, error.cause] : []) {
      if (cause !== undefined && chain.size <= MAX_CAUSES) {
        chain.add(cause);
      }
    }
  }
  return [...chain].map(describeOne);
}

/** The place in the application that the calling code was reached from, if the stack still shows it. */
export function findCaller(): SourceLocation | undefined {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 50;
  const probe = new Error('probe');
  Error.stackTraceLimit = limit;
  const frame = framesOf(probe).find(({ isOwn }) => isOwn);
  return frame && { file: frame.file, line: frame.line };
}
