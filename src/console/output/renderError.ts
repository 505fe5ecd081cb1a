import { inspect } from 'node:util';
import { PartitaError } from '../../support/index.ts';
import type { Output } from './Output.ts';
import { style, type Text } from './style.ts';

function headlineOf(error: unknown): string {
  if (!(error instanceof Error)) {
    return typeof error === 'string' ? error : inspect(error);
  }
  return error instanceof PartitaError ? error.message : `${error.name}: ${error.message}`;
}

function stackOf(error: unknown): Text {
  const frames = error instanceof Error ? (error.stack?.match(/^ {4}at .*/gm) ?? []) : [];
  return frames.map((frame) => ['\n', style(frame, 'dim')]);
}

function causesOf(error: unknown, seen: Set<unknown>): Text {
  const causes: unknown[] =
    error instanceof Error ? [...(error instanceof AggregateError ? error.errors : []), error.cause] : [];
  return causes
    .filter((cause) => cause !== undefined && !seen.has(cause) && seen.add(cause))
    .map((cause) => ['\nCaused by: ', headlineOf(cause), stackOf(cause), causesOf(cause, seen)]);
}

/** Prints a PartitaError as its message. Any other error, and with `-v` every one, comes with its stack and causes. */
export function renderError(error: unknown, output: Output): void {
  const isDetailed = output.verbosity > 0 || !(error instanceof PartitaError);
  output.error([headlineOf(error), isDetailed ? [stackOf(error), causesOf(error, new Set([error]))] : '']);
}
