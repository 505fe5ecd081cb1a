/** `*` is any text and `?` one character. Unlike a regular expression, many stars cannot make it slow. */
export function matchesWildcard(pattern: string, text: string): boolean {
  const wanted = Array.from(pattern);
  const given = Array.from(text);
  let next = 0;
  let star = -1;
  let starEnd = 0;
  for (let at = 0; at < given.length;) {
    if (wanted[next] === '*') {
      star = next++;
      starEnd = at;
    } else if (wanted[next] === '?' || wanted[next] === given[at]) {
      next++;
      at++;
    } else if (star === -1) {
      return false;
    } else {
      next = star + 1;
      at = ++starEnd;
    }
  }
  return wanted.slice(next).every((character) => character === '*');
}
