import { isAbsolute, relative } from 'node:path';

/** A place in a file. Lines and columns count from 1. */
export interface SourceLocation {
  readonly file: string;
  readonly line?: number | undefined;
  readonly column?: number | undefined;
}

/** A path as messages show it: relative when it lies below the working directory. */
export function displayPath(file: string): string {
  const short = isAbsolute(file) ? relative(process.cwd(), file) : file;
  return short === '' || short.startsWith('..') ? file : short;
}

/** `config/services.yml:12` */
export function formatLocation({ file, line }: SourceLocation): string {
  return line === undefined ? displayPath(file) : `${displayPath(file)}:${line}`;
}

/** Returns a function that gives the line of an offset in `text`. */
export function lineFinder(text: string): (offset: number) => number {
  const starts = [0];
  for (let at = text.indexOf('\n'); at !== -1; at = text.indexOf('\n', at + 1)) {
    starts.push(at + 1);
  }
  return (offset) => {
    let low = 0;
    let high = starts.length;
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (starts[middle]! <= offset) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low + 1;
  };
}
