/** An escape, a character class, the start of a group, or any other character. */
const ATOM =
  /\\[pPu]\{[^}]*\}|\\[pP]\w|\\x\w\w|\\u\w{4}|\\c\w|\\.|\[(?:\\.|[^\]\\])*\]|\((?:\?P?<\w+>|\?<?[:=!])?|./gsu;
const CLASS_PART = /\\[pPu]\{[^}]*\}-?|\\[pP]\w-?|\\[dswDSW]-?|\\./gsu;

const UNICODE_CLASSES: Partial<Record<string, string>> = { '\\w': '\\p{L}\\p{N}_', '\\d': '\\p{Nd}' };
const UNICODE_ATOMS: Partial<Record<string, string>> = {
  '\\w': '[\\p{L}\\p{N}_]',
  '\\W': '[^\\p{L}\\p{N}_]',
  '\\d': '\\p{Nd}',
  '\\D': '\\P{Nd}',
};

/** The `u` flag refuses escapes that are needless but common, such as `\-` and `\_`, and the short `\pL`. */
function translateEscape(escape: string): string {
  if (/^\\[pP]\w$/.test(escape)) {
    return `${escape.slice(0, 2)}{${escape[2]}}`;
  }
  return /^\\[^a-zA-Z\d^$\\.*+?()[\]{}|/]$/u.test(escape) ? `\\u{${escape.codePointAt(1)!.toString(16)}}` : escape;
}

function translateClass(characterClass: string, utf8: boolean): string {
  if (/.\[:\^?\w+:\]$/.test(characterClass)) {
    throw new SyntaxError('JavaScript has no POSIX classes; write a range such as [a-z]');
  }
  return characterClass.replace(CLASS_PART, (part) => {
    // No range can start at a class, so the hyphen of [\w-.] is only a hyphen.
    const endsInHyphen = part.length > 2 && part.endsWith('-');
    const escape = endsInHyphen ? part.slice(0, -1) : part;
    return ((utf8 && UNICODE_CLASSES[escape]) || translateEscape(escape)) + (endsInHyphen ? '\\-' : '');
  });
}

function translateAtom(atom: string, utf8: boolean): string {
  if (atom.startsWith('[')) {
    return translateClass(atom, utf8);
  }
  if (atom.startsWith('\\')) {
    return (utf8 && UNICODE_ATOMS[atom]) || translateEscape(atom);
  }
  return atom === '(' || /^\(\?P?<\w/.test(atom) ? '(?:' : atom;
}

function takesSlash(atom: string): boolean {
  return /^[[\\./]/.test(atom) && new RegExp(`^${atom}$`, 'su').test('/');
}

/** A requirement without the anchors at its ends, which every requirement has anyway. */
export function stripAnchors(requirement: string): string {
  const atoms = requirement.match(ATOM) ?? [];
  const start = ['^', '\\A'].includes(atoms[0] ?? '') ? 1 : 0;
  return atoms.slice(start, ['$', '\\z'].includes(atoms.at(-1) ?? '') ? -1 : undefined).join('');
}

/** Makes a requirement fit to be a part of a route's expression. Throws a `SyntaxError` if it is invalid. */
export function translateRequirement(requirement: string, utf8: boolean): { pattern: string; allowsSlash: boolean } {
  const atoms = (requirement.match(ATOM) ?? []).map((atom, index, all) =>
    atom === '(' && all[index + 1] === '?' ? atom : translateAtom(atom, utf8),
  );
  const pattern = atoms.join('');
  RegExp(pattern, 'su');
  return { pattern, allowsSlash: atoms.some(takesSlash) };
}

/** A pattern without its lookarounds, which may look at text beside the value. */
export function stripLookarounds(pattern: string): string {
  let depth = 0;
  return pattern.replace(ATOM, (atom) => {
    if (depth === 0 && !/^\(\?<?[=!]/.test(atom)) {
      return atom;
    }
    depth += atom.startsWith('(') ? 1 : atom === ')' ? -1 : 0;
    return '';
  });
}

/** Text as a regular expression that matches just that text. */
export function escapePattern(text: string): string {
  return text.replace(/[\^$\\.*+?()[\]{}|]/g, '\\$&');
}
