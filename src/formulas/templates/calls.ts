import { SourceError } from '../../lib/errors.ts';
import { didYouMean } from '../../lib/suggest.ts';
import { printfMistake } from '../printf.ts';
import { FUNCTIONS } from './functions.ts';

/** Checks a helper's name and arguments at load. `firstText` is the first argument, if it is literal text. */
export function checkCall(name: string, count: number, firstText: string | undefined, offset: number): void {
  const known = FUNCTIONS.get(name);
  if (!known) throw new SourceError(`unknown helper "${name}"${didYouMean(name, FUNCTIONS.keys())}`, offset);
  const { minArguments: least, maxArguments: most } = known;
  if (count < least || count > most) {
    const upper = most === Infinity ? ' or more' : ` to ${most}`;
    throw new SourceError(`${name} takes ${least}${least === most ? '' : upper} argument(s), not ${count}`, offset);
  }
  const mistake = name === 'printf' && firstText !== undefined && printfMistake(firstText, count - 1);
  if (mistake) throw new SourceError(`printf: ${mistake}`, offset);
}
