// Counts what one run of a template or expression makes and does, and stops it at the limits.
import { FORMULA } from '../limits.ts';

/** Reading or making this many characters also counts as a step. */
const CHARACTERS_PER_STEP = 32;

/** A formula went past a limit. Unlike other errors, `||` and `&&` do not pass over it. */
export class LimitError extends Error {}

// Formulas run synchronously and never inside each other, so one counter serves them all.
let stepsLeft = Infinity;

/** Runs a formula, or a part of one, with a full allowance of steps. */
export function withinLimits<Result>(run: () => Result): Result {
  stepsLeft = FORMULA.steps;
  try {
    return run();
  } finally {
    stepsLeft = Infinity;
  }
}

/** A step is one operation, call or turn of a loop. */
export function countSteps(steps: number): void {
  stepsLeft -= steps;
  if (stepsLeft < 0) throw new LimitError(`the formula takes more than ${FORMULA.steps} steps`);
}

export function countCharacters(characters: number): void {
  countSteps(characters / CHARACTERS_PER_STEP);
}

/** Where one call can multiply a size, call this before the text is made. */
export function checkSize(characters: number): void {
  if (characters > FORMULA.characters)
    throw new LimitError(`the formula makes a value of more than ${FORMULA.characters} characters`);
}
