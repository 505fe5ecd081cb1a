/** The reference that leads from the page at one absolute path to another. */
export function relativePath(from: string, to: string): string {
  if (from === to) {
    return '';
  }
  const folders = from.split('/').slice(1, -1);
  const segments = to.split('/').slice(1);
  let shared = 0;
  while (shared < folders.length && shared < segments.length - 1 && folders[shared] === segments[shared]) {
    shared++;
  }
  const path = '../'.repeat(folders.length - shared) + segments.slice(shared).join('/');
  // These would read as the same page, as an absolute path and as a scheme.
  return /^(?:$|\/|[^/]*:)/.test(path) ? `./${path}` : path;
}
