const STRAY_PERCENT = /%(?![\da-f]{2})/gi;

/** Whether the path has a `%` that starts no escape. */
export function hasStrayPercent(path: string): boolean {
  return path.includes('%') && path.search(STRAY_PERCENT) !== -1;
}

/**
 * A request's path as routes see it: decoded once, `%2F` included, with `+`, `.` and `..` left as they are.
 * It is undefined when the escapes are not UTF-8. Rules that guard routes by their path must test this text.
 */
export function decodePath(path: string): string | undefined {
  if (!path.includes('%')) {
    return path === '' ? '/' : path;
  }
  try {
    return decodeURIComponent(path.replace(STRAY_PERCENT, '%25'));
  } catch {
    return undefined;
  }
}

/** The path without the slashes at its end; the root stays `/`. */
export function trimSlashes(path: string): string {
  let end = path.length;
  while (end > 1 && path[end - 1] === '/') {
    end--;
  }
  return end === path.length ? path : path.slice(0, end);
}
