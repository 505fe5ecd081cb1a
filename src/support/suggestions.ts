import { distance } from 'fastest-levenshtein';

const LONGEST_COMPARED = 200;

function sortedLetters(name: string): string {
  return name.split('').sort().join('');
}

function score(typed: string, candidate: string): number {
  const edits = distance(typed, candidate);
  // Two swapped letters are one slip of the hand, but two edits.
  const slips = edits === 2 && sortedLetters(typed) === sortedLetters(candidate) ? 1 : edits;
  if (slips <= Math.min(4, Math.max(1, Math.floor(typed.length / 3)))) {
    return slips;
  }
  return typed.length >= 3 && candidate.includes(typed) ? 5 + edits : Infinity;
}

/** Up to three candidates that `name` may be a misspelling of, nearest first. */
export function nearestNames(name: string, candidates: Iterable<string>): string[] {
  if (name.length > LONGEST_COMPARED) {
    return [];
  }
  const ranked = [...new Set(candidates)]
    .filter((candidate) => candidate !== name)
    .map((candidate) => ({ candidate, score: score(name.toLowerCase(), candidate.toLowerCase()) }))
    .filter((entry) => entry.score !== Infinity)
    .sort((left, right) => left.score - right.score);
  return ranked
    .filter((entry) => entry.score <= ranked[0]!.score + 1)
    .slice(0, 3)
    .map((entry) => entry.candidate);
}

/** ` Did you mean "x"?` with its leading space, or an empty string when nothing is near. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const names = nearestNames(name, candidates).map((candidate) => `"${candidate}"`);
  return names.length === 0 ? '' : ` Did you mean ${names.join(' or ')}?`;
}
