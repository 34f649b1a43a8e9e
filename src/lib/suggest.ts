import { distance } from 'fastest-levenshtein';

/** The candidate within `edits` of `word`, ignoring case. */
export function nearest(word: string, candidates: Iterable<string>, edits = 2): string | undefined {
  let best: string | undefined;
  let fewest = edits + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) >= fewest) continue;
    const needed = distance(word.toLowerCase(), candidate.toLowerCase());
    if (needed >= fewest) continue;
    best = candidate;
    fewest = needed;
  }
  return best;
}

/** The end of a message: `; did you mean "x"?`, or else `otherwise`. */
export function didYouMean(word: string, candidates: Iterable<string>, otherwise = ''): string {
  const all = [...candidates];
  const lookAlike = all.find((one) => one !== word && one.normalize() === word.normalize());
  if (lookAlike) return `; "${lookAlike}" looks the same, but its accents are encoded in another way, so copy it`;
  const candidate = nearest(word, all, word.length > 7 ? 3 : 2);
  return candidate === undefined ? otherwise : `; did you mean "${candidate}"?`;
}
