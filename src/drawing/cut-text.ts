// Cuts a text that is too long, so that what tells it from its neighbours stays. Among `k8s-worker-node-alpha` and
// `k8s-worker-node-bravo`, the first becomes `k8s-…alpha`, and not `k8s-worker…` like the second.
import { cleanText } from '../lib/text.ts';
import { clustersOf } from './natural-width.ts';

const LONGEST = 1000;
const WORD_CHARACTER = /[\p{L}\p{N}]/u;
/** Of a very long word, such as a hash, this many characters to each side of a difference go before all else. */
const WORD_REACH = 12;

export function oneLine(text: string): string {
  return cleanText(text.slice(0, LONGEST)).replace(/\s+/g, ' ').trim();
}

/** The indexes of the characters at which `others` part from this text. */
function forksIn(characters: string[], others: readonly string[]): number[] {
  const text = characters.join('');
  const forks = new Set<number>();
  for (const other of others) {
    if (other[0] !== text[0] || other === text) continue;
    let offset = 0;
    const fork = characters.findIndex((character) => {
      offset += character.length;
      return !other.startsWith(character, offset - character.length);
    });
    // Another text goes on where this one ends, so it is this one's end that differs.
    forks.add(fork < 0 ? characters.length - 1 : fork);
  }
  return [...forks].sort((left, right) => right - left);
}

/** The indexes of the characters, from the last to be dropped to the first: forks, their words, and then the beginning. */
function byImportance(characters: string[], forks: number[]): number[] {
  const restOfWord = (fork: number, direction: 1 | -1): number[] => {
    const indexes = Array.from({ length: WORD_REACH }, (_, distance) => fork + direction * (distance + 1));
    const end = indexes.findIndex((index) => !WORD_CHARACTER.test(characters[index] ?? ''));
    return end < 0 ? indexes : indexes.slice(0, end);
  };
  const words = forks.flatMap((fork) => [...restOfWord(fork, 1), ...restOfWord(fork, -1)]);
  return [...new Set([...forks, ...words, ...characters.keys()])];
}

function withEllipses(characters: string[], kept: ReadonlySet<number>): string {
  const parts = characters.map((character, index) => {
    if (kept.has(index)) return character;
    return index === 0 || kept.has(index - 1) ? '…' : '';
  });
  // Two letters of a beginning, as in `k8…alpha`, are only noise.
  return parts
    .join('')
    .replace(/ ?… ?/g, '…')
    .replace(/^[\p{L}\p{N}]{1,2}…(?=.{4})/u, '…');
}

/** The text on one line, with an ellipsis for each part that had to go. `others` are the texts that stand beside it. */
export function cutText(text: string, fits: (text: string) => boolean, others: readonly string[] = []): string {
  const line = oneLine(text);
  if (fits(line)) return line;
  const characters = clustersOf(line);
  const order = byImportance(characters, forksIn(characters, others.map(oneLine)));
  const keeping = (count: number): string => withEllipses(characters, new Set(order.slice(0, count)));
  // A letter's width can depend on its neighbours, so this bisects on whole texts instead of adding widths up.
  let [fitting, tooMany] = [0, characters.length];
  while (tooMany - fitting > 1) {
    const middle = Math.floor((fitting + tooMany) / 2);
    if (fits(keeping(middle))) fitting = middle;
    else tooMany = middle;
  }
  return keeping(fitting);
}
