import { type Stats, statSync } from 'node:fs';

/** The facts of a file, or undefined whatever keeps them from being read. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
